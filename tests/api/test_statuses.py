import pytest
from django.apps import apps
from django.db import IntegrityError, transaction

from tests.support import push
from tests.support.world import furnished_world


def test_the_database_refuses_a_status_that_is_not_in_its_enum(api):
    furnished_world(api)
    push.make_reachable("engine1")
    push.page(api.open(address="9 Elm St"), "engine1")
    models = [
        model for model in apps.get_models() if any(field.name == "status" for field in model._meta.fields)
    ]
    worded = [model for model in models if model._meta.get_field("status").get_internal_type() == "CharField"]
    assert len(worded) >= 8
    for model in worded:
        assert model._meta.get_field("status").choices, model
        assert model.objects.exists(), f"World.furnish() needs to make a {model.__name__}."
        with pytest.raises(IntegrityError, match="status_is_known"), transaction.atomic():
            model.objects.update(status="bogus")
