"""Corrections and enrolment in headless Chromium. All the ink is synthetic."""

from pad_driver import HELLO
from playwright.sync_api import expect

from inkrom import Learner, Recognizer, read_ink
from inkrom.corpus.synthetic import write


def test_a_correction_teaches_what_the_learner_would(pad, tmp_path):
    pad.open(HELLO)
    pad.shows("hello")
    pad.correct("hello", "hullo")
    pad.says("Learned “hullo”")
    pad.correct("hullo", "hallo")
    pad.says("Learned “hallo”")
    pad.shows("hallo")
    expect(pad.page.locator("#learned")).to_contain_text("1 sample.")

    learner = Learner()
    learner.learn(read_ink(pad.download("Save"))[0])
    learner.save(tmp_path / "expected")
    writer = pad.download("Save writer file").read_bytes()
    assert writer == (tmp_path / "expected").read_bytes()

    with pad.page.expect_request("**/read") as reading:
        pad.menu("backend").select_option("arm610")
    assert reading.value.post_data_json["writer"]

    pad.button("Undo").click()
    pad.button("Undo").click()
    pad.shows("hello")
    expect(pad.button("Save writer file")).to_be_hidden()
    pad.open(tmp_path / "expected")
    expect(pad.page.locator("#learned")).to_contain_text("from a writer file")
    assert pad.download("Save writer file").read_bytes() == writer
    pad.button("Forget").click()
    expect(pad.button("Save writer file")).to_be_hidden()


def test_enrolment_writes_a_writer_file(pad):
    page, prompts = pad.page, []
    pad.button("Teach it your hand").click()
    pad.stroke([(40, 40)], paper="#enrolment-paper")
    pad.button("Next").click()
    expect(page.get_by_role("alert")).to_contain_text("does not fit the ink")
    while not pad.button("Finish").is_visible():
        prompts.append(page.locator("#prompt").inner_text())
        pad.button("Skip").press("Enter")
    prompts.append(page.locator("#prompt").inner_text())
    assert len(set("".join(prompts)) - {" "}) == 26 + 26 + 10

    pad.write(prompts[-1], "pen", paper="#enrolment-paper")
    writer = pad.download("Finish")
    expect(page.locator("#learned")).to_contain_text("1 sample")
    assert Recognizer(writer=writer).recognize(write("hello")).text == "hello"
