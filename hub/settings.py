"""Muster runs with no configuration. docs/running.md lists the environment variables that change it."""

import os
import sys
from typing import Any

import dj_database_url
import django_stubs_ext
from django.core.exceptions import ImproperlyConfigured

from hub import datafolder, environment

django_stubs_ext.monkeypatch()


MUSTER_DATA = datafolder.location()
MUSTER_DEMO = os.environ.get("MUSTER_DEMO") == "1"
MUSTER_NUDGES = True
MUSTER_URL = (environment.url("MUSTER_URL", "http", "https") or "http://127.0.0.1:8000").rstrip("/")
MUSTER_TILE_URL = os.environ.get("MUSTER_TILE_URL", "")
MUSTER_TILE_CREDIT = os.environ.get("MUSTER_TILE_CREDIT", "")
MUSTER_SMTP_URL = environment.url("MUSTER_SMTP_URL", "smtp", "smtp+starttls", "smtps")
DEFAULT_FROM_EMAIL = os.environ.get("MUSTER_EMAIL_FROM") or "muster@localhost"
MUSTER_NOTIFY_ALLOW = environment.networks("MUSTER_NOTIFY_ALLOW")
MUSTER_PROXIES = environment.networks("MUSTER_PROXIES")
MUSTER_METRICS_TOKEN = os.environ.get("MUSTER_METRICS_TOKEN", "")
MUSTER_RATE_LIMIT = environment.whole_number("MUSTER_RATE_LIMIT", 50)
MUSTER_RETAIN_IDENTITY_DAYS = environment.whole_number("MUSTER_RETAIN_IDENTITY_DAYS", None)
MUSTER_PROBES = ("/livez", "/healthz", "/readyz", "/metrics")

SECRET_KEY = os.environ.get("MUSTER_SECRET_KEY") or datafolder.secret_key(MUSTER_DATA)
DEBUG = os.environ.get("MUSTER_DEBUG") == "1"
# A command vehicle's address is not known ahead. Sockets compare Origin with Host for themselves.
ALLOWED_HOSTS = environment.hosts("MUSTER_HOSTS") or ["*"]

INSTALLED_APPS = [
    *(["daphne"] if "runserver" in sys.argv else []),  # It is slow to import, and only runserver needs it.
    "hub.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    # From the lowest layer up, which is the order in which their observers run.
    "agencies",
    "incidents",
    "notifications",
    "accountability",
    "patients",
    "hospitals",
    "procedure",
    "paging",
    "cad",
    "overview",
    "reports",
    "drills",
    "office",
    "hub",
]
MIDDLEWARE = [
    "hub.monitoring.requests.observed",
    "hub.security.middleware.trusted_proxy",
    "hub.security.middleware.known_host",
    "django.middleware.security.SecurityMiddleware",
    "hub.security.middleware.browser_policies",
    "hub.api.compression.CompressedReads",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "hub.security.middleware.ended_sign_ins",
    "django_otp.middleware.OTPMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "hub.urls"
ASGI_APPLICATION = "hub.asgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
STATIC_URL = "/static/"
TIME_ZONE = "UTC"
USE_I18N = False
DATA_UPLOAD_MAX_MEMORY_SIZE = 256 * 1024

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": MUSTER_DATA / "muster.sqlite3"}
if _url := environment.url("DATABASE_URL", "postgres", "postgresql", "sqlite"):
    try:
        _database = dict(dj_database_url.parse(_url))
    except ValueError:
        raise ImproperlyConfigured(
            "DATABASE_URL should look like postgres://user:password@host/name."
        ) from None
if "sqlite" in _database["ENGINE"]:
    # SQLite ignores select_for_update, so every transaction takes the write lock as it begins.
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA secure_delete=ON",
    }
    _database["CONN_MAX_AGE"] = None  # Requests run on a fixed set of threads.
else:
    _database["OPTIONS"] = {
        # One for each thread. While PostgreSQL is away, the pool's pauses between tries stay short.
        "pool": {"min_size": 2, "max_size": 24, "timeout": 5, "reconnect_timeout": 5},
        "connect_timeout": 5,
        # PostgreSQL takes longer to plan most of these queries than to run them.
        "server_side_binding": True,
        "prepare_threshold": 2,
        **_database.get("OPTIONS", {}),
    }
    _database["CONN_HEALTH_CHECKS"] = True
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = environment.redis_url("REDIS_URL") or f"unix://{datafolder.valkey_socket(MUSTER_DATA)}"
CHANNEL_LAYERS = {
    "default": {"BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer", "CONFIG": {"hosts": [REDIS_URL]}}
}
CELERY_BROKER_URL = REDIS_URL.replace("unix://", "redis+socket://", 1)
# A lost task costs only time, because its job is still a row. So publishing gives up at once.
CELERY_TASK_PUBLISH_RETRY = False
CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_timeout": 2, "socket_connect_timeout": 1}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BEAT_SCHEDULER = "hub.scheduler:Scheduler"
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "muster.sweep", "schedule": 1, "options": {"expires": 5}},
    "mailboxes": {"task": "muster.page_about_mailboxes", "schedule": 15, "options": {"expires": 15}},
    "tidy": {"task": "muster.tidy", "schedule": 600, "options": {"expires": 600}},
}

_behind_tls_proxy = bool(MUSTER_PROXIES) and MUSTER_URL.startswith("https://")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _behind_tls_proxy or "MUSTER_TLS_CERT" in os.environ
if _behind_tls_proxy:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = [f"^{probe[1:]}$" for probe in MUSTER_PROBES]
    # Not on a vehicle, where a crew must be able to get past a certificate that ran out yesterday.
    SECURE_HSTS_SECONDS = 365 * 86_400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
OTP_TOTP_ISSUER = "Muster"
OTP_TOTP_THROTTLE_FACTOR = 0  # office.wrong_codes slows guessing in its place.
AUTH_USER_MODEL = "agencies.Person"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "hub.api.authentication.BearerToken",
        "hub.api.authentication.BrowserSession",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["hub.api.authentication.RateLimit"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "hub.api.errors.answer",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Muster",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",  # Pydantic writes its dialect of JSON Schema.
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": [],
}

_formatters = {"text": "hub.monitoring.logs.Text", "json": "hub.monitoring.logs.JsonLines"}
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"safe": {"()": _formatters[environment.choice("MUSTER_LOG_FORMAT", *_formatters)]}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "safe"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "hub": {"level": environment.choice("MUSTER_LOG_LEVEL", "warning", "error", "info", "debug").upper()},
    },
}
