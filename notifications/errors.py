class Undelivered(Exception):
    """A channel's one way to fail. A permanent failure is not tried again."""

    def __init__(self, cause: str, *, permanent: bool = False, retry_after_s: int = 0) -> None:
        super().__init__(cause)
        self.permanent = permanent
        self.retry_after_s = retry_after_s  # How long the receiver asked to be left alone.
        # The message went out and no answer came back, so the receiver may have it after all.
        self.may_have_arrived = False
