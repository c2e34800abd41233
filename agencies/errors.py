"""Every way that Muster says no. Each has a code for programs and a sentence for people."""

from typing import ClassVar


class Refusal(Exception):
    """A rule or a conflict stands in the way."""

    status: ClassVar[int] = 409

    def __init__(self, code: str, detail: str, **extra: object) -> None:
        super().__init__(detail)
        self.code = code
        self.detail = detail
        self.extra = extra

    def body(self) -> dict[str, object]:
        return {"code": self.code, "detail": self.detail, **self.extra}


class Question(Refusal):
    """Nothing was changed, and it will go through once its author says yes."""

    def __init__(self, code: str, detail: str, confirm: str) -> None:
        super().__init__(code, detail, question=True, confirm=confirm)


class BadInput(Refusal):
    status = 400


class Forbidden(Refusal):
    status = 403


class NotFound(Refusal):
    status = 404


class TooLarge(Refusal):
    status = 413


class Unavailable(Refusal):
    status = 503


class TooMany(Refusal):
    status = 429

    def __init__(self, code: str, detail: str, wait_s: int) -> None:
        super().__init__(code, detail)
        self.wait_s = wait_s
