"""Forks a mailbox's reader for each word on a line of input, and prints how each ended.

A word names the step at which that reader kills itself, or is "whole". Forking saves starting Django again.
"""

import json
import os
import signal
import sys
import traceback

import django


def die_at(owner, name, *, after):
    step = getattr(owner, name)

    def dying(*arguments, **more):
        if after:
            step(*arguments, **more)
        os.kill(os.getpid(), signal.SIGKILL)

    setattr(owner, name, dying)


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "hub.settings"
    django.setup()
    import bs4  # noqa: F401 (Once, and not in each child.)
    from django.db import connections

    from agencies import lookups
    from cad.mailbox import receiving, starting
    from cad.mailbox.imap import Folder
    from cad.mailbox.models import Mail, Mailbox
    from cad.mailbox.reader import Reader
    from cad.pages import taking

    steps = {
        "after_fetch": (Folder, "fetch", True),
        "call_written": (taking, "take", True),
        "message_recorded": (Mail, "save", True),
        "after_commit": (receiving, "receive", True),
        "before_marking": (Reader, "_mark", False),
        "after_marking": (Reader, "_mark", True),
    }
    mailbox = Mailbox(agency=lookups.agency("AFD"), **json.loads(sys.argv[1]))
    starting.start_reading(mailbox, starting.starting_point(mailbox.account))
    mailbox.save()
    connections.close_all()

    def fork(word):
        if child := os.fork():
            return child
        try:
            if word != "whole":
                owner, name, after = steps[word]
                die_at(owner, name, after=after)
            with Folder(mailbox.account) as folder:
                Reader(mailbox.pk, mailbox.account).look(folder)
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)

    print("ready", flush=True)
    for line in sys.stdin:
        children = [fork(word) for word in line.split()]
        print(*(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) for child in children), flush=True)


if __name__ == "__main__":
    main()
