"""The server's limits, which docs/instructor/browser.md states."""

LONGEST_MESSAGE = 16 * 2**10  # bytes, from a page
REQUESTS_A_SECOND = 100  # from one page
REQUESTS_AT_A_BURST = 200
REQUESTS_UNDER_WAY = 64
FETCHES_A_SECOND = 200  # over HTTP, from one address
FETCHES_AT_A_BURST = 1000
MOST_PAGES = 24  # a panel takes 32 clients, and terminals need some of them
MOST_PAGES_AT_A_SEAT = 8  # so that no seat can shut the others out
MOST_CONNECTIONS = 256  # of any kind

LET_GO_AFTER_S = 2.0  # of silence, after which a page's sprung keys are let go
STALE_S = 5.0  # a request made on a picture older than this is refused
DROP_AFTER_S = 15.0
