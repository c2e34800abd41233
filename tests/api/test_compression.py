import gzip

from django.test import Client


def test_a_read_is_compressed_for_whoever_accepts_that_but_never_the_session_or_a_write(api, scene):
    client = Client(headers={"Authorization": f"Bearer {api.tokens['dispatch']}"})
    accepts = {"Accept-Encoding": "gzip"}
    path = f"/api/v1/incidents/{scene.id}/"
    plain, packed = client.get(path), client.get(path, headers=accepts)
    assert gzip.decompress(packed.content) == plain.content
    assert len(packed.content) < len(plain.content) / 3

    session = client.get("/api/v1/session/", headers=accepts)
    refusal = client.post(f"{path}actions/log.note/", {"x" * 300: 1}, "application/json", headers=accepts)
    for answer in (plain, session, refusal):
        assert len(answer.content) > 200  # Django compresses nothing shorter.
        assert "Content-Encoding" not in answer
