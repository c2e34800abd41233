import os

from channels.routing import ProtocolTypeRouter
from django.core.asgi import get_asgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "hub.settings")
http = get_asgi_application()

from hub.sockets import router  # noqa: E402 (It imports models, so Django must be ready.)

application = ProtocolTypeRouter({"http": http, "websocket": router})
