from tests.support.browser import assert_accessible


def test_the_link_opens_the_instructors_seat_and_leaves_no_secret_in_the_address(serve, visit):
    served = serve()
    page = visit(served)
    assert page.inner_text("#seat") == "Instructor"
    assert served.link().rpartition("/")[2] not in page.url + page.evaluate("document.cookie")
    assert_accessible(page)
