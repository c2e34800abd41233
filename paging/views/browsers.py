"""What a browser and its service worker say about their push subscription."""

from typing import Annotated, Literal
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agencies.errors import NotFound
from agencies.http import PublicView, answers, body, caller
from agencies.inputs import Input, Name, parse
from agencies.shapes import Shape
from paging import devices
from paging.delivery import vapid
from paging.delivery.push import Subscription
from paging.models import Delivery, Device
from paging.views.own import OwnPaging, own_paging, pageable


class NewDevice(Subscription):
    label: Name = Field("A browser", description='Such as "iPhone".')


class DeviceCheck(Input):
    endpoint: Annotated[str, Field(max_length=2000, pattern=r"^[!-~]*$")] = Field(
        "", description="That of the browser's subscription, if it has one."
    )


class DeviceStanding(Shape):
    standing: Literal["on", "lapsed", "off"] = Field(
        description="`lapsed` means that the caller turned push on here, and it needs a new subscription."
    )


class PushKeyAnswer(Shape):
    push_key: str


class PageReceipt(Input):
    id: UUID


class Devices(APIView):
    @extend_schema(operation_id="paging_subscribe", request=NewDevice, responses=answers(OwnPaging))
    def post(self, request: Request) -> Response:
        """Sends the caller's pages to this browser, and nobody else's. A repeat changes nothing."""
        person, given = pageable(request), parse(NewDevice, body(request))
        given.require_permitted()
        token = request.auth if isinstance(request.auth, str) else None
        device, cookie = devices.subscribe(request._request, person, token, given, given.label)
        response = Response(own_paging(request, device.pk).model_dump(mode="json"))
        devices.set_cookie(response, cookie)
        return response


class OneDevice(APIView):
    @extend_schema(operation_id="paging_unsubscribe", responses=answers(OwnPaging))
    def delete(self, request: Request, device: int) -> Response:
        """Stops pages to one of the caller's devices, if they have it."""
        Device.objects.filter(person=pageable(request), pk=device).delete()
        return Response(own_paging(request).model_dump(mode="json"))


class Check(APIView):
    @extend_schema(operation_id="paging_check", request=DeviceCheck, responses=answers(DeviceStanding))
    def post(self, request: Request) -> Response:
        """For when the app opens. It ends any subscription that this browser holds for someone else (S9)."""
        person, endpoint = caller(request), parse(DeviceCheck, body(request)).endpoint
        known = devices.of_browser(request._request, endpoint)
        own = Device.owned().filter(person=person, pk__in=known).first()
        if (others := known.exclude(pk=own.pk) if own else known).exists():
            others.delete()
        if own and own.endpoint == endpoint and not own.gone_at:
            Device.objects.filter(pk=own.pk).update(seen_at=timezone.now())
            response = Response(DeviceStanding(standing="on").model_dump())
            if cookie := request.COOKIES.get(devices.COOKIE):
                devices.set_cookie(response, cookie)
            return response
        if own:
            Device.objects.filter(pk=own.pk, gone_at=None).update(gone_at=timezone.now())
        return Response(DeviceStanding(standing="lapsed" if own else "off").model_dump())


# The service worker calls these two with the app closed, when the person's session may have expired.
class Renewal(PublicView):
    """The device's cookie is the proof. Browsers send it with no POST from another site."""

    def device(self) -> Device:
        found = Device.owned().filter(pk__in=devices.of_browser(self.request._request)).first()
        if found is None:
            raise NotFound("not_found", "This browser gets nobody's pages. Turn them on in the app.")
        return found

    @extend_schema(operation_id="paging_renewal_key", responses=answers(PushKeyAnswer))
    def get(self, request: Request) -> Response:
        """The key with which a browser that gets pages subscribes again."""
        self.device()
        return Response(PushKeyAnswer(push_key=vapid.public_key()).model_dump())

    @extend_schema(operation_id="paging_renew", request=Subscription, responses=answers(None, 204))
    def post(self, request: Request) -> Response:
        """Replaces a subscription that the push service has changed."""
        device = self.device()
        given = parse(Subscription, body(request))
        given.require_permitted()
        with transaction.atomic():
            Device.objects.filter(endpoint=given.endpoint).exclude(pk=device.pk).delete()
            devices.renew(self.device(), given)
        return Response(status=204)


class Receipts(PublicView):
    @extend_schema(operation_id="paging_receipt", request=PageReceipt, responses=answers(None, 204))
    def post(self, request: Request) -> Response:
        """Says that a device has shown the push that had this id."""
        key = parse(PageReceipt, body(request)).id
        # It reads first, so that a guess never takes SQLite's write lock.
        if (unconfirmed := Delivery.objects.filter(pk=key, channel="push", shown_at=None)).exists():
            unconfirmed.update(shown_at=timezone.now())
        return Response(status=204)
