"""The library reference is generated, and must not fall behind."""

from docs.make_library import PAGE, STUB, page, stub


def test_the_page_has_the_doc_comments_as_they_are():
    assert PAGE.read_text(encoding="utf-8") == page(), "run `python docs/make_library.py`"


def test_the_stub_has_the_library_as_it_is():
    assert STUB.read_text(encoding="utf-8") == stub(), "run `python docs/make_library.py`"
