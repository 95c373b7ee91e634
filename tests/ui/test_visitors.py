import pytest

from explorer.ui.layout import escape_markdown
from explorer.ui.server.auth import Authenticator
from explorer.ui.server.settings import ServerSettings
from explorer.ui.server.visitors import HOST, Visitors
from tests.oracles import quick_run


def test_a_guest_who_has_left_is_cleared_away_and_the_host_is_not(data_home):
    left = []
    visitors = Visitors(patience=60, on_leave=left.append)
    host, gone, present = map(visitors.seen, (HOST, "gone", "present"))
    for visitor in (host, gone):
        visitor.library.keep(quick_run("age-moea", "zdt1"), visitor.id)
        visitor.last_seen -= 61
    assert present.library.cards() == []
    visitors.sweep()
    assert left == ["gone"]
    assert (gone.folder.exists(), present.folder.exists()) == (False, True)
    visitors.sweep(everyone=True)
    assert [card.name for card in host.library.cards()] == [HOST]


def test_the_join_code_makes_guests_and_only_the_hosts_code_the_host():
    authenticator = Authenticator(ServerSettings("join", "secret"))
    first, second = authenticator.admit("JOIN", None), authenticator.admit("join", None)
    assert len({first, second, HOST, None}) == 4
    assert authenticator.admit("join", first) == first
    assert authenticator.admit("secret", first) == HOST
    assert authenticator.admit("ünknown", None) is None

    def visitor_with(cookie):
        return authenticator.visitor_of({authenticator.cookie_name: cookie})

    assert visitor_with(authenticator.cookie_for(first)) == first
    assert visitor_with(Authenticator(ServerSettings("join", "secret")).cookie_for(HOST)) == HOST
    assert visitor_with(Authenticator(ServerSettings("join", "other")).cookie_for(HOST)) is None


@pytest.mark.parametrize(
    "text", ["![x](y)", "<b>x</b>", "$x$", ":red[x]", "**x**", "# x\n- y", "`x`"]
)
def test_a_users_text_stays_text_in_markdown(text):
    from markdown_it import MarkdownIt

    (paragraph,) = (token for token in MarkdownIt().parse(escape_markdown(text)) if token.children)
    assert [(child.type, child.content.replace("\u2060", "")) for child in paragraph.children] == [
        ("text", " ".join(text.split()))
    ]
