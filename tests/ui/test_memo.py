from explorer.ui.state import memo


def test_only_the_results_of_a_subject_are_forgotten(monkeypatch):
    monkeypatch.setattr(memo.st, "session_state", {"layers": 3})
    old, other = object(), object()
    identities = {"alone": old, "among others": (1, old), "unrelated": (1, other)}
    for name, identity in identities.items():
        memo.memoised(name, identity, lambda: "first")
    memo.forget_results_of(old)
    again = [memo.memoised(*each, lambda: "second") for each in identities.items()]
    assert again == ["second", "second", "first"]
