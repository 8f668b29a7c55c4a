"""`lifelib fit`, its ranking, its report and its goodness-of-fit test."""

import json
from html.parser import HTMLParser

import numpy as np
import pytest
from scipy import stats

import lifelib as L
from lifelib import data
from lifelib.cli import main


def test_json_alone_on_stdout(tmp_path, capsys):
    fans = data.example("generator_fans")
    path = tmp_path / "fans.csv"
    np.savetxt(
        path, np.c_[fans.times, fans.censored], "%g", ",", header="hours,censored", comments=""
    )
    assert main(["fit", str(path), "--json"]) == 0
    out, err = capsys.readouterr()
    models = json.loads(out)["models"]
    assert "12 failures and 58 censored" in err and "No compound beats a plain law" in err
    assert np.diff([model["aic"] for model in models]).min() > -1e-4
    # Nelson's published estimates: a mean life of 28,703 hours; Weibull shape 1.0584, scale 26,297.
    assert (models[0]["name"], round(1 / models[0]["params"]["rate"])) == ("Exponential", 28_703)
    [weibull] = [model for model in models if model["name"] == "Weibull"]
    assert weibull["params"] == pytest.approx({"shape": 1.0584, "scale": 26_297}, rel=1e-4)
    for model in models:
        assert model["converged"]
        for name, (low, high) in model["confint"].items():
            assert (
                0 < low <= model["params"][name] <= high < (1 if name in ("p", "theta") else np.inf)
            )


def test_a_real_compound_wins():
    times = L.Maximum(L.Exponential(1), L.Geometric(0.05)).rvs(3000, random_state=1)
    ranking = L.rank(times)
    assert (
        "Geometric" in next(iter(ranking.fits))
        and "below that of the best plain law" in ranking.conclusion
    )


@pytest.mark.parametrize(
    "content, arguments, message",
    [
        (None, [], "No such file"),
        ("t,event\n1,0\n2,0\n", [], "all 2 units are censored"),
        ("t\n1\nx\n3\n", [], "row 3"),
        ("t\n1\n2\n", ["--report", "data.csv"], "must name an .html file"),
    ],
)
def test_errors_are_one_message(tmp_path, capsys, content, arguments, message):
    if content:
        (tmp_path / "data.csv").write_text(content)
    assert main(["fit", str(tmp_path / "data.csv"), *arguments]) == 2
    assert message in capsys.readouterr().err


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.text += text


def test_names_stay_text_in_a_report_that_needs_no_network(tmp_path, lifelib):
    name, column = (
        """<b>{x} $a$ "+str(1÷0)+" \\ '.csv""",
        "<script>alert(1)</script> *a* [b](c) &amp;",
    )
    (tmp_path / name).write_text(
        f"{column},event\n" + "".join(f"{t},{int(t < 40)}\n" for t in (0, 2, 3, 7, 8, 15, 31, 40))
    )
    run = lifelib("fit", name, "--time", column, "--report", "out/r.html", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert "Skipped Weibull" in run.stdout and "rate = 0.066038" in run.stdout  # 7 failures in 106
    page = Page((tmp_path / "out/r.html").read_text())
    assert name in page.text and column in page.text and "B10" in page.text
    assert not {"script", "link", "b", "pre"} & {tag for tag, _ in page.tags}
    pictures = [attributes for tag, attributes in page.tags if tag == "img"]
    assert len(pictures) == 2
    assert all(p["src"].startswith("data:") and "fitted" in p["alt"] for p in pictures)


def test_goodness_of_fit_agrees_with_scipy_without_censoring():
    times = L.Weibull(1.15).rvs(60, random_state=1)
    ours = L.goodness_of_fit(
        L.fit(times, None, L.Exponential, None), times, resamples=999, random_state=1
    )
    theirs = stats.goodness_of_fit(
        stats.expon, times, known_params={"loc": 0}, statistic="cvm", rng=1
    )
    assert ours.statistic + 1 / (12 * 60) == pytest.approx(theirs.statistic)
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=4 * 0.5 / 999**0.5)


def test_goodness_of_fit_is_calibrated_under_censoring():
    rng, pvalues = np.random.default_rng(1), []
    for _ in range(80):
        life, watch = rng.exponential(1, 40), rng.uniform(0, 3, 40)
        times, censored = np.minimum(life, watch), life > watch
        result = L.fit(times, None, L.Exponential, None, censored=censored)
        pvalues.append(
            L.goodness_of_fit(
                result, times, censored=censored, resamples=19, random_state=rng
            ).pvalue
        )
    assert np.mean(pvalues) == pytest.approx(0.525, abs=3.5 * 0.29 / 80**0.5)
