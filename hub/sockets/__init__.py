"""The websockets. They only push: actions go over HTTP."""
