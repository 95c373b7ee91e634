"""The Data page, as a user meets it."""

import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import explorer

ANGLES = np.linspace(0, np.pi / 2, 30)
HOSTILE = "<img src=x onerror=alert(1)> **b** [l](x) $a$"


def downloaded(app, label, folder):
    with app.page.expect_download() as download:
        app.page.get_by_test_id("stDownloadButton").get_by_text(re.compile(f"^{label}")).click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


@pytest.fixture
def fronts(app):
    """The Fronts view."""
    app.open("/data")
    yield app
    app.remove_upload()


def test_a_semicolon_file_shows_its_p_and_a_bad_one_loses_nothing(fronts, tmp_path):
    app, page = fronts, fronts.page
    rows = [f"{np.cos(a):.9f};{100 * np.sin(a):.9f}".replace(".", ",") for a in ANGLES]
    lines = [f"={HOSTILE};Größe", *rows, rows[3], "2;200", "n/a;1"]
    app.upload("circle.csv", "\r\n".join(lines).encode("utf-8-sig"))
    app.expect_text("p = 2.00: close to a circle")
    for text in ("30 non-dominated", "1 dominated", "1 duplicate", f"(line 34): '={HOSTILE}' is"):
        app.expect_text(text)
    expect(app.plot("front").locator(".xtitle")).to_have_text(f"={HOSTILE}")
    exported = downloaded(app, "Non-dominated points", tmp_path).read_text("utf-8-sig")
    assert exported.splitlines()[:2] == [f"'={HOSTILE},Größe", "1.0,0.0"]

    app.upload("notes.txt", b"no numbers here")
    app.expect_text("No row holds two numbers")
    app.expect_text("The other pages keep circle.csv")

    app.settle()
    page.get_by_text("Or paste a table").click()
    page.get_by_label("One point a row").fill("a;b\n0;3,000\n1;2,000\n2;1,000\n3;0")
    page.get_by_role("button", name="Read", exact=True).click()
    app.expect_text("'3,000' may mean 3000 or 3")
    page.get_by_text("How to read the file").click()
    app.choose("Decimal mark", "Comma: 1,5")
    app.expect_text("One curve; flat.")


def test_a_guess_is_asked_about_before_anything_is_concluded(fronts):
    app, page = fronts, fronts.page
    rows = (f"m{k},{np.cos(a)},{1 - np.sin(a)},{k}\n" for k, a in enumerate(ANGLES[::-1], 50))
    app.upload("models.csv", ("model,error,accuracy,depth\n" + "".join(rows)).encode())
    app.expect_text("More 'accuracy' sounds better")
    expect(page.locator(".scene")).to_have_count(0)
    app.button("Read it so").click()
    app.expect_text("Minimised: error and depth. Maximised: accuracy.")
    page.get_by_label("Limits").fill("depth < 70")
    page.keyboard.press("Enter")
    app.expect_text("10 infeasible rows")
    app.open("/data")
    app.expect_text("Minimised: error and depth. Maximised: accuracy.")
    app.expect_text("10 infeasible rows")


@pytest.mark.slow
def test_a_typed_problem_is_checked_run_and_refined(app, tmp_path):
    page = app.page
    app.open("/data?view=problems")
    app.choose("Start again from", "An empty form")
    app.expect_text("This is still empty")
    page.get_by_label("Objective 1 formula").fill("x1^2 + x2^2")
    page.get_by_label("Objective 2 formula").fill("(x1 - 1)^2 + 9^9^9")
    expect(page.get_by_role("alert").locator("mark")).to_have_text("9^9^9")
    expect(page.get_by_role("button", name="Run it")).to_be_disabled()
    page.get_by_label("Objective 2 formula").fill("(x1 - 1)^2 + (x2 - 1)^2")
    app.expect_text("2 variables, 2 objectives, 0 constraints. Smooth.")
    page.get_by_role("button", name="Run it").click()
    app.expect_text("AGE-MOEA-II on My problem · population 100 · seed 1 · 200 generations")
    app.seek("run", 20)
    page.wait_for_url("**generation=20")
    app.settle()
    app.go("Newton")
    app.scene("newton-result")
    refined = pd.read_csv(downloaded(app, "Download the refined set", tmp_path))
    # The Pareto set is the diagonal, which twenty generations come near but do not reach.
    assert (refined.x1 - refined.x2).abs().median() < 1e-4


@pytest.mark.slow
def test_a_run_is_named_exported_deleted_and_uploaded_again(app, tmp_path):
    page = app.page
    app.open("/data?view=runs&algorithm=nsga-ii&problem=zdt1&pop_size=12&generations=6")
    page.get_by_label("Name", exact=True).fill(f"../{HOSTILE}")
    page.get_by_role("button", name="Keep in the library").click()
    card = page.locator("[class*=st-key-card-]")
    expect(card).to_contain_text(f"../{HOSTILE}")
    expected = explorer.run("nsga-ii", "zdt1", pop_size=12, generations=6)
    front = explorer.read_front(downloaded(app, "Front of generation 6", tmp_path))
    np.testing.assert_array_equal(front.F, expected.F)
    animation = downloaded(app, "Animation", tmp_path)
    saved = downloaded(app, "Download", tmp_path)
    assert saved.name == "img-src-x-onerror-alert-1-b-l-x-a.npz"

    card.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Delete for good").click()
    expect(card).to_have_count(0)
    app.upload("cut.npz", saved.read_bytes()[:-100])
    app.expect_text("truncated, damaged or not a Pareto Explorer run")
    app.settle()
    app.upload("again.npz", saved.read_bytes())
    expect(card).to_contain_text("again")
    card.get_by_role("button", name="Rename").click()
    page.get_by_label("New name").fill("Lecture 3")
    page.get_by_role("button", name="Change the name").click()
    expect(card).to_contain_text("Lecture 3")
    card.get_by_role("button", name="Open").click()
    app.seek("run", 6)
    assert "saved=" in page.url

    page.context.set_offline(True)
    page.goto(animation.as_uri())
    page.get_by_label("Timeline").fill("4")
    expect(page.locator(".scene")).to_have_attribute("data-drawn", "4")
