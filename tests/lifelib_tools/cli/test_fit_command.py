"""`lifelib fit`, its ranking, its report and its goodness-of-fit test."""

import json
import re
from html.parser import HTMLParser

import numpy as np
import pytest
from scipy import stats

import lifelib as L
from lifelib import data
from lifelib.cli import main
from lifelib.fitting._several import ranking as _ranking


def test_json_alone_on_stdout(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(_ranking, "MODELS", _ranking.MODELS[:9] + _ranking.MODELS[10::2])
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


def test_one_screen_ends_with_what_was_assumed(tmp_path, capsys):
    times = np.ceil(L.Weibull(1.7, 4).rvs(200, random_state=1))
    np.savetxt(path := tmp_path / "years.csv", times, "%g", header="years", comments="")
    assert main(["fit", str(path)]) == 0
    out, err = capsys.readouterr()
    assert not err and len(out.splitlines()) <= 32 and max(map(len, out.splitlines())) <= 80
    assert all(word in out for word in ("200 failures", "preferred", "B10", "median", "WARNING"))
    assert out.splitlines()[-1].startswith("ASSUMED: No status column")

    advice = re.search(r"--rounded\s+\w+", out)[0].split()
    assert main(["fit", str(path), *advice, "--at", "2", "--model", "Weibull"]) == 0
    out = capsys.readouterr().out
    assert "WARNING" not in out and "rounded up in steps of 1" in out
    low, high = map(float, re.search(r"reliability at 2 = \S+ \((\S+) to (\S+)\)", out).groups())
    assert low < np.mean(times > 2) < high < low + 0.15


def test_all_models_and_no_search_limit_as_a_number(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(_ranking, "MODELS", _ranking.MODELS[:12])
    rows = "0,0,2\n0,2,3\n1,3,4\n1,3,4\n2,4,6\n0,4,4\n3,5,\n0,3,5\n"
    (path := tmp_path / "a.csv").write_text(f"in,from,to\n{rows}", encoding="utf-8")
    arguments = ["fit", str(path), "--entry", "in", "--lower", "from", "--upper", "to"]
    assert main([*arguments, "--all"]) == 0
    out = capsys.readouterr().out
    assert len(re.findall(r"^\d+ +[A-Z]", out, re.M)) == 12
    assert "shape → ∞" in out and "to no limit)" in out and not re.search(r"e[+-](09|[1-9])", out)

    monkeypatch.setattr(_ranking, "MODELS", _ranking.PLAIN.split())
    assert main([*arguments, "--json", "--at", "3", "--rounded", "down", "--resolution", "1"]) == 0
    answer = json.loads(capsys.readouterr().out)
    entry, lower = [0, 0, 1, 1, 2, 0, 3, 0], [0, 2, 3, 3, 4, 4, 5, 3]
    best = L.fit(lower, None, L.Weibull, None, upper=[2, 3, 4, 4, 6, 5, np.inf, 5], entry=entry)
    assert answer["preferred"] == "Weibull" and "rounded down" in answer["assumptions"][-1]
    [at] = answer["lives"]["Weibull"]["reliability"]
    assert at["estimate"] == pytest.approx(best.distribution.sf(3))
    assert at["interval"] == pytest.approx(best.reliability_interval(3))


def test_named_models_each_get_their_lives(tmp_path, capsys):
    times = L.Weibull(1.7, 40).rvs(30, random_state=1)
    np.savetxt(path := tmp_path / "a.csv", times, header="hours", comments="")
    names = ["Minimum(Weibull, Fixed(n=3))", "Lognormal", "Exponential", "Lindley"]
    arguments = ["fit", str(path), *(f"--model={name.lower()}" for name in names)]
    assert main(arguments) == 0
    out = capsys.readouterr().out
    assert sorted(re.findall(r"^Life under (.*):", out, re.M)) == sorted(names)

    assert main([*arguments, "--model=Gamma", "--json", "--at", "20"]) == 0
    answer = json.loads(capsys.readouterr().out)
    shape, _, scale = stats.weibull_min.fit(times, floc=0)  # the least of three Weibulls is one too
    B10 = stats.weibull_min.ppf(0.1, shape, scale=scale)
    assert answer["lives"][names[0]]["B10"]["estimate"] == pytest.approx(B10, rel=1e-3)
    ends = [answer["lives"][name]["B10"]["interval"] for name in answer["plausible"]]
    assert answer["headline"]["B10"] == {
        "estimate": answer["lives"][answer["preferred"]]["B10"]["estimate"],
        "interval": [np.min(ends), np.max(ends)],
    }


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
        ("t\n1\n2\n", ["--at", "nan"], "--at must be a finite time"),
        ("t\n1\n2\n", ["--model", "Weibul"], "--model 'Weibul' names no model: the lifetime must"),
        (
            "t\n0\n1\n2\n",
            ["--model", "Weibull"],
            "Weibull cannot be fitted: the data hold a failure",
        ),
        ("t\n1\n2\n", ["--resolution", "1"], "--resolution needs --rounded"),
    ],
)
def test_errors_are_one_message(tmp_path, capsys, content, arguments, message):
    if content:
        (tmp_path / "data.csv").write_text(content, encoding="utf-8")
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


def test_names_stay_text_in_a_report_that_needs_no_network(tmp_path, capsys, monkeypatch):
    name, column = (
        """<b>{x} $a$ "+str(1÷0)+" \\ '.csv""",
        "<script>alert(1)</script> *a* [b](c) &amp;",
    )
    (tmp_path / name).write_text(
        f"{column}\n" + "".join(f"{t}\n" for t in (0, 2, 3, 7, 8, 15, 71)), encoding="utf-8"
    )
    monkeypatch.chdir(tmp_path)
    models = ["--model", "Exponential", "--model", "Weibull"]
    assert main(["fit", name, "--time", column, *models, "--report", "out/r.html"]) == 0
    out = capsys.readouterr().out
    assert "Skipped Weibull" in out and "rate = 0.066038" in out  # 7 failures in 106
    page = Page((tmp_path / "out/r.html").read_text(encoding="utf-8"))
    assert name in page.text and column in page.text and "B10" in page.text
    assert "Assumed: No status column" in page.text and "Skipped Weibull" in page.text
    assert "Minimum(" not in page.text and "fans" not in page.text  # only the models named
    assert not {"script", "link", "b", "pre"} & {tag for tag, _ in page.tags}
    pictures = [attributes for tag, attributes in page.tags if tag == "img"]
    assert len(pictures) == 3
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
                result, times, censored=censored, resamples=9, random_state=rng
            ).pvalue
        )
    assert np.mean(pvalues) == pytest.approx(0.55, abs=3.5 * 0.29 / 80**0.5)


def test_a_misfit_comes_first_on_the_screen_and_is_in_the_json(tmp_path, capsys):
    times = np.r_[np.linspace(10, 150, 15), L.Weibull(4, 5000).rvs(45, random_state=1)]
    np.savetxt(path := tmp_path / "a.csv", times, header="hours", comments="")
    assert main(["fit", str(path), "--model=Weibull", "--at=200"]) == 0
    _, first, *rest = capsys.readouterr().out.split("\n\n")
    assert first.startswith("WARNING: Weibull does not fit") and "B10 60 (" in first
    assert "falls with age, and later rises" in rest[1]

    assert main(["fit", str(path), "--model=Weibull", "--at=200", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["warnings"] == [" ".join(first.split()[1:])] and answer["check"]["misfit"]
    assert answer["model_free"]["B10"]["estimate"] == pytest.approx(60)
    assert answer["model_free"]["reliability"][0]["estimate"] == pytest.approx(0.75)
