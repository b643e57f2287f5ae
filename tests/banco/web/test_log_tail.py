from banco.web.log_tail import LogTail
from logic.language.text import as_text
from panel.runtime.log import Kind, LogLine


def test_only_new_lines_are_sent_unless_the_log_has_been_rewound():
    tail = LogTail()

    def sent(*serials):
        log = tuple(LogLine(n, "08:00:00", Kind.MOVE, as_text(n)) for n in serials)
        return {key: [int(line.text.en) for line in got] for key, got in tail.changes(log).items()}

    assert sent() == {"log": []}
    assert sent(1, 2) == {"log": [1, 2]}
    assert sent(1, 2) == {}
    assert sent(2, 3, 5) == {"logAdded": [3, 5]}
    assert sent(1, 2) == {"log": [1, 2]}
    tail.restart()
    assert sent(1, 2) == {"log": [1, 2]}
