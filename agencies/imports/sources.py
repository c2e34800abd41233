from agencies.imports.hospitals import Hospitals
from agencies.imports.importing import Source
from agencies.imports.roster import People, Units

SOURCES: dict[str, type[Source]] = {"hospitals": Hospitals, "units": Units, "people": People}
