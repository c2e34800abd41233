"""Photos of a patient, such as a 12-lead ECG. docs/photos.md describes them."""
