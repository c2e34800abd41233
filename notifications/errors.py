class Undelivered(Exception):
    """A channel's one way to fail. A permanent failure is not tried again."""

    def __init__(self, cause: str, *, permanent: bool = False) -> None:
        super().__init__(cause)
        self.permanent = permanent
