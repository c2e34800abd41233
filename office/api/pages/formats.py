"""The formats that an agency has taught. A sample may name a caller, so none enters the audit log."""

from datetime import datetime
from typing import Annotated

from django.db.models import QuerySet
from django.utils import timezone
from pydantic import AfterValidator, Field
from rest_framework.request import Request
from rest_framework.response import Response

from agencies import audit
from agencies.errors import BadInput
from agencies.http import body
from agencies.inputs import Count, Input, Name, parse
from agencies.shapes import Shape
from cad.models import PageFormat
from cad.pages.reading import envelope, fields, layouts, reader, teaching
from office.api.base import SEARCH, Edit, OfficeView, Page, changes, one, reads, search
from office.api.pages.readings import PageReading, reading_of

MOST_FORMATS = 10
MOST_SAMPLES = 6


class PageMark(Input):
    field: fields.Field
    first: Annotated[Count, Field(description="The place of its first word among the sample's `words`.")]
    last: Count


class PageSample(Input):
    text: Annotated[str, Field(max_length=reader.LONGEST_READ), AfterValidator(envelope.printable)]
    marks: Annotated[list[PageMark], Field(max_length=20)] = []

    def sample(self) -> teaching.Sample:
        """One with no marks may have just been pasted, with its mail headers and its disclaimer."""
        text = self.text[: teaching.LONGEST_SAMPLE] if self.marks else teaching.sample_text(self.text)
        return teaching.Sample(text, [teaching.Mark(one.field, one.first, one.last) for one in self.marks])


class PageSamples(Input):
    samples: Annotated[list[PageSample], Field(min_length=1, max_length=MOST_SAMPLES)]


class TaughtFormat(PageSamples):
    name: Name


class SampleWord(Shape):
    text: str
    can_mark: bool


class PreviewedSample(Shape):
    text: str
    words: list[SampleWord]
    reading: PageReading | None = Field(description="There is none while the marks make no format.")


class FormatPreview(Shape):
    samples: list[PreviewedSample]
    problem: str = Field(description="Why the marks make no format, if they do not.")


class OwnFormat(Shape):
    id: int
    name: str
    taught_at: datetime
    fields: list[fields.Field]
    samples: list[PageSample] = Field(description="There are none once retention has erased them.")


class OwnFormats(Page):
    formats: list[OwnFormat]


def _shown(row: PageFormat) -> OwnFormat:
    found = [step.field for step in layouts.Layout.model_validate(row.layout).steps if step.field]
    return OwnFormat(id=row.pk, name=row.name, taught_at=row.taught_at, fields=found, samples=row.samples)


class FormatsView(OfficeView):
    def formats(self) -> QuerySet[PageFormat]:
        return self.office.agency.page_formats.order_by("pk")

    def teach(self, row: PageFormat, given: TaughtFormat) -> OwnFormat:
        others = self.formats().exclude(pk=row.pk)
        if others.filter(name__iexact=given.name).exists():
            raise BadInput(
                "invalid", "Another format has this name. Choose a different one.", fields=["name"]
            )
        if others.count() >= MOST_FORMATS:
            raise BadInput("too_many", f"An agency can have {MOST_FORMATS} formats. Remove one first.")
        samples = [sample.sample() for sample in given.samples]
        try:
            row.layout = teaching.infer(samples).model_dump()
        except teaching.Disagreement as disagreement:
            raise BadInput("samples_disagree", str(disagreement), fields=["samples"]) from None
        row.samples = [{"text": one.text, "marks": [mark._asdict() for mark in one.marks]} for one in samples]
        verb = "Changed" if row.pk else "Added"
        row.name, row.taught_at = given.name, timezone.now()
        row.save()
        audit.record(row.agency, self.office.author, f"{verb} {audit.name_of(row)}.")
        return _shown(row)


class Formats(FormatsView):
    @reads("page_formats", OwnFormats, *SEARCH)
    def get(self, request: Request) -> Response:
        """The formats that it has taught."""
        found, page = search(request, self.formats(), "name")
        return Response(OwnFormats(formats=[*map(_shown, found)], **page).model_dump())

    @changes("add_page_format", TaughtFormat, OwnFormat, 201)
    def post(self, request: Request) -> Response:
        """Teaches a format from marked samples."""
        return self.change(
            TaughtFormat, lambda given: self.teach(PageFormat(agency=self.office.agency), given), 201
        )


class OneFormat(FormatsView):
    @changes("change_page_format", TaughtFormat, OwnFormat)
    def post(self, request: Request, page_format: int) -> Response:
        """Teaches a format again."""
        return self.change(TaughtFormat, lambda given: self.teach(self._one(page_format), given))

    @changes("remove_page_format", Edit)
    def delete(self, request: Request, page_format: int) -> Response:
        """Removes a format, with its samples."""
        return self.change(Edit, lambda _: audit.delete(self._one(page_format), self.office.author))

    def _one(self, key: int) -> PageFormat:
        return one(self.formats(), key, "format")


class Preview(OfficeView):
    @changes("preview_page_format", PageSamples, FormatPreview)
    def post(self, request: Request) -> Response:
        """Splits each sample into words, and reads it by the format that the marks make. It keeps nothing."""
        agency = self.office.agency
        samples = [sample.sample() for sample in parse(PageSamples, body(request)).samples]
        try:
            formats, problem = {"": teaching.infer(samples)}, ""
        except teaching.Disagreement as disagreement:
            formats, problem = {}, str(disagreement)
        previewed = [
            PreviewedSample(
                text=sample.text,
                words=[
                    SampleWord(text=sample.text[token.start : token.end], can_mark=token.is_word)
                    for token in sample.tokens[: layouts.MOST_TOKENS]
                ],
                reading=reading_of(agency, *teaching.parts_of(sample.text), formats) if formats else None,
            )
            for sample in samples
        ]
        return Response(FormatPreview(samples=previewed, problem=problem).model_dump())
