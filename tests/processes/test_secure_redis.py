"""Each of Muster's three Redis clients checks the certificate of a real server."""

import asyncio
import ssl
from contextlib import closing, suppress

import pytest
import redis
import trustme
from celery import Celery
from channels_redis.pubsub import RedisPubSubChannelLayer

from hub import environment
from tests.support.receivers import serving
from tests.support.services import REDIS, Process, free_port


@pytest.fixture(scope="module")
def secure_redis(tmp_path_factory):
    """Redis behind TLS, as a hosting service has it. Its certificate names localhost, and not 127.0.0.1."""
    folder, authority, port = tmp_path_factory.mktemp("redis"), trustme.CA(), free_port()
    authority.cert_pem.write_to_path(folder / "ca.pem")
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("localhost").configure_cert(context)

    async def copy(reader, writer):
        with closing(writer), suppress(OSError):
            while chunk := await reader.read(4096):
                writer.write(chunk)

    async def relay(reader, writer):
        from_redis, to_redis = await asyncio.open_connection("127.0.0.1", port)
        await asyncio.gather(copy(reader, to_redis), copy(from_redis, writer))

    command = [REDIS, "--bind", "127.0.0.1", "--port", port, "--save", ""]
    with (
        Process(command, folder / "redis.log", port, cwd=folder) as server,
        serving(lambda _: asyncio.start_server(relay, "127.0.0.1", 0, ssl=context)) as secure_port,
    ):
        server.wait_ready()
        yield secure_port, folder / "ca.pem"


def by_celery(url):
    with Celery(broker=url, set_as_current=False).connection_for_write() as connection:
        connection.ensure_connection(max_retries=0)


def by_channels(url):
    asyncio.run(RedisPubSubChannelLayer(hosts=[url]).group_send("nobody", {"type": "probe"}))


def by_the_probe(url):
    with redis.Redis.from_url(url) as client:
        client.ping()


@pytest.mark.parametrize("connect", [by_celery, by_channels, by_the_probe])
def test_a_certificate_must_be_trusted_and_name_the_host(secure_redis, monkeypatch, connect):
    port, authority = secure_redis

    def connect_to(host, options=""):
        monkeypatch.setenv("REDIS_URL", f"rediss://{host}:{port}/0{options}")
        connect(environment.redis_url("REDIS_URL"))

    connect_to("localhost", f"?ssl_ca_certs={authority}")
    connect_to("localhost", "?ssl_cert_reqs=CERT_NONE")
    for doubtful in (["localhost"], ["127.0.0.1", f"?ssl_ca_certs={authority}"]):
        with pytest.raises(Exception, match="CERTIFICATE_VERIFY_FAILED"):
            connect_to(*doubtful)
