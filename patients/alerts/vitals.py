"""What a set of vitals can hold, and which readings no patient could have. None is judged for alarm."""

from collections.abc import Iterator, Mapping

from agencies.shapes import Shape


class Vital(Shape):
    """A reading outside `least` to `most` is questioned, because it is probably a slip of the finger."""

    key: str
    label: str
    unit: str
    least: int
    most: int
    decimals: bool = False


VITALS = (
    Vital(key="systolic", label="Systolic", unit="mmHg", least=0, most=320),
    Vital(key="diastolic", label="Diastolic", unit="mmHg", least=0, most=220),
    Vital(key="pulse", label="Heart rate", unit="a minute", least=0, most=320),
    Vital(key="respirations", label="Respirations", unit="a minute", least=0, most=100),
    Vital(key="spo2", label="SpO2", unit="%", least=0, most=100),
    Vital(key="gcs", label="GCS", unit="", least=3, most=15),
    Vital(key="glucose", label="Glucose", unit="mg/dL", least=0, most=2000),
    Vital(key="etco2", label="EtCO2", unit="mmHg", least=0, most=150),
    Vital(key="temperature", label="Temperature", unit="°F", least=55, most=116, decimals=True),
)


def impossible(readings: Mapping[str, float]) -> Iterator[str]:
    """Says what is wrong without the readings, because a warning goes into the log (H9)."""
    for vital in VITALS:
        if vital.key in readings and not vital.least <= readings[vital.key] <= vital.most:
            yield f"{vital.label} is always from {vital.least} to {vital.most} {vital.unit}".strip() + "."
    if "systolic" in readings and readings.get("diastolic", 0) >= max(readings["systolic"], 1):
        yield "Diastolic is always below systolic."
