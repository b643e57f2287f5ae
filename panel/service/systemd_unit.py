"""The systemd unit that starts a rig at power-on."""

from __future__ import annotations

from collections.abc import Sequence

from logic.language.errors import InputError
from logic.language.text import Text, printable

UNIT = """\
# Written by `banco service`. Save it as /etc/systemd/system/banco.service, then:
#   sudo systemctl daemon-reload && sudo systemctl enable --now banco

[Unit]
Description=banco signalling training panel
RequiresMountsFor={data}
# At power-on the pins may not be ready yet: never give up.
StartLimitIntervalSec=0

[Service]
Type=notify
User={user}
ExecStart={command}
WatchdogSec=10
Restart=always
RestartSec=2
TimeoutStopSec=30
{output}SyslogIdentifier=banco
NoNewPrivileges=yes

[Install]
WantedBy=multi-user.target
"""
SECRET_OUTPUT = """\
# The link that it prints holds a secret, which is kept out of the journal.
StandardOutput=null
StandardError=journal
"""


def unit(command: Sequence[str], user: str, data: str, *, prints_secret: bool = False) -> str:
    program, *arguments = command
    # systemd expands variables in the arguments, but not in the program's own path.
    words = [_quoted(program), *(_quoted(word.replace("$", "$$")) for word in arguments)]
    output = SECRET_OUTPUT if prints_secret else ""
    return UNIT.format(
        output=output, command=" ".join(words), user=_quoted(user), data=_quoted(data)
    )


def _quoted(word: str) -> str:
    if printable(word) != word:
        unfit = Text(
            '"{word}" holds a character that a unit cannot; rename it',
            '"{word}" contiene un carattere non ammesso in una unit; rinominalo',
        )
        raise InputError(unfit.fill(word=word))
    word = word.replace("%", "%%")
    if set(word).isdisjoint(" \\\"';"):
        return word
    return '"{}"'.format(word.replace("\\", "\\\\").replace('"', '\\"'))
