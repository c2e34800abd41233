from agencies.models import Agency
from incidents.act import Act


def call_out(act: Act, agency: Agency) -> None:
    """Pages an agency's members for a call that names none of its units. A second call changes nothing."""
