from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group
from django.db.models import Field, QuerySet
from django.http import HttpRequest

from agencies import terms, tokens
from agencies.models import (
    Agency,
    Contact,
    Hospital,
    LocalProfile,
    Person,
    RunCard,
    Token,
    Unit,
    usual_alarm_kinds,
)

admin.site.unregister(Group)


class Contacts(admin.TabularInline[Contact, Any]):
    model = Contact
    fields = ["order", "kind", "address", "secret"]
    extra = 0


class HospitalContacts(Contacts):
    fields = [*Contacts.fields, "team", "label"]


class Lines(forms.CharField):
    """A list, typed with one item on each line."""

    widget = forms.Textarea(attrs={"rows": 6})

    def prepare_value(self, value: object) -> object:
        return "\n".join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> Any:
        return [line.strip() for line in (super().to_python(value) or "").splitlines() if line.strip()]


class HospitalForm(forms.ModelForm[Hospital]):
    services = forms.MultipleChoiceField(
        choices=terms.choices(terms.Service),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Check none if you do not know. A trauma level and burn care count by themselves.",
    )
    alarm_kinds = forms.MultipleChoiceField(
        label="Alerts that sound an alarm",
        choices=terms.choices(terms.AlertKind),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        initial=usual_alarm_kinds,
    )
    bed_names = Lines(required=False, help_text='The choices under "Give a bed", one on each line.')

    def clean_services(self) -> list[str] | None:
        return self.cleaned_data["services"] or None


@admin.register(Agency)
class AgencyAdmin(admin.ModelAdmin[Agency]):
    list_display = ["code", "name", "kind", "sop", "timezone"]
    search_fields = ["code", "name"]
    inlines = [Contacts]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Agency]:
        return super().get_queryset(request).filter(listed=True)

    def get_readonly_fields(self, request: HttpRequest, obj: Agency | None = None) -> list[str]:
        return ["code"] if obj else []  # Logs name units by their agency's code.

    def formfield_for_dbfield(
        self, db_field: "Field[Any, Any]", request: HttpRequest, **kwargs: Any
    ) -> forms.Field | None:
        if db_field.name == "sop":
            kwargs["widget"] = forms.Select(choices=[(name, name) for name in LocalProfile.sources()])
        return super().formfield_for_dbfield(db_field, request, **kwargs)


@admin.register(Hospital)
class HospitalAdmin(admin.ModelAdmin[Hospital]):
    list_display = ["name", "code", "phone", "trauma_level", "pediatric_trauma_level", "beds", "drills"]
    list_filter = ["trauma_level", "burn", "helipad", "drills"]
    search_fields = ["code", "name"]
    form = HospitalForm
    inlines = [HospitalContacts]

    def get_readonly_fields(self, request: HttpRequest, obj: Hospital | None = None) -> list[str]:
        return ["code"] if obj else []  # Logs decide what a hospital may read by its code.


@admin.register(Unit)
class UnitAdmin(admin.ModelAdmin[Unit]):
    list_display = ["callsign", "agency", "kind", "staffing", "listed"]
    list_filter = ["agency", "kind", "listed"]
    search_fields = ["callsign", "agency__code"]


@admin.register(Person)
class PersonAdmin(UserAdmin):  # type: ignore[type-arg]
    work = ("name", "role", "agency", "unit", "rank", "qualifications", "hospital")
    add_fieldsets = ((None, {"fields": ("username", "usable_password", "password1", "password2", *work)}),)
    fieldsets = (
        (None, {"fields": ("username", "password", *work)}),
        ("Access", {"fields": ("is_active", "listed", "reunifies", "is_staff", "is_superuser")}),
    )
    list_display = ["username", "name", "role", "agency", "hospital", "rank", "is_active"]
    list_filter = ["role", "agency", "is_active", "listed"]
    search_fields = ["username", "name"]
    autocomplete_fields = ["hospital", "unit"]
    actions = ["issue_token"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Person]:
        return super().get_queryset(request).filter(is_display=False)

    @admin.action(description="Issue an API token", permissions=["change"])
    def issue_token(self, request: HttpRequest, people: QuerySet[Person]) -> None:
        for person in people:
            self.message_user(request, f"Token for {person.username}, shown once: {tokens.issue(person)}")


@admin.register(Token)
class TokenAdmin(admin.ModelAdmin[Token]):
    list_display = ["person", "created_at"]
    readonly_fields = ["person", "created_at"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False


@admin.register(RunCard)
class RunCardAdmin(admin.ModelAdmin[RunCard]):
    list_display = ["type", "district", "alarm", "agency", "stations"]
    list_filter = ["agency", "type", "alarm"]
    filter_horizontal = ["units"]


@admin.register(LocalProfile)
class LocalProfileAdmin(admin.ModelAdmin[LocalProfile]):
    def get_readonly_fields(self, request: HttpRequest, obj: LocalProfile | None = None) -> list[str]:
        return ["name"] if obj else []

    def has_delete_permission(self, request: HttpRequest, obj: LocalProfile | None = None) -> bool:
        in_use = obj is not None and Agency.objects.filter(sop=obj.name).exists()
        return not in_use and super().has_delete_permission(request, obj)
