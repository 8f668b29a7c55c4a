"""Programs written against a release keep working. Add to these lists, and never take away.

They are the interface of release e752578, which holds all of f3a6c29's and 23e7b36's.
"""

import importlib
import inspect
import json
import re

import pytest

import lifelib

AT_THE_TOP = """
    Minimum Maximum Lifetime Exponential Gamma InverseLomax Lindley LogLogistic Lognormal Lomax
    Pareto Weibull Count Fixed Geometric Logarithmic Pascal TruncatedBinomial
    TruncatedNegativeBinomial TruncatedPoisson Zipf fit Fit rank Ranking goodness_of_fit
    GoodnessOfFit
"""

# A class that is only ever returned is listed by its attributes. `...` stands for any default.
RELEASED = {
    "lifelib": """
        Lifetime.cdf(x)
        Lifetime.cumulative_hazard(x)
        Lifetime.entropy()
        Lifetime.expect(func=None, lb=None, ub=None, conditional=False, **kwds)
        Lifetime.hazard(x)
        Lifetime.interval(confidence)
        Lifetime.isf(q)
        Lifetime.logcdf(x)
        Lifetime.logpdf(x)
        Lifetime.logsf(x)
        Lifetime.mean()
        Lifetime.median()
        Lifetime.moment(order)
        Lifetime.pdf(x)
        Lifetime.ppf(q)
        Lifetime.rvs(size=None, random_state=None, method='auto')
        Lifetime.sf(x)
        Lifetime.stats(moments='mv')
        Lifetime.std()
        Lifetime.support()
        Lifetime.var()
        Count.cdf(x=None, *, j=None)
        Count.entropy()
        Count.expect(func=None, lb=None, ub=None, conditional=False, **kwds)
        Count.interval(confidence)
        Count.isf(q)
        Count.logcdf(x)
        Count.logpmf(k)
        Count.logsf(x)
        Count.mean()
        Count.median()
        Count.moment(order)
        Count.pgf(s)
        Count.pmf(k=None, *, j=None)
        Count.ppf(q)
        Count.rvs(size=None, random_state=None, method='auto')
        Count.sf(x)
        Count.stats(moments='mv')
        Count.std()
        Count.support()
        Count.var()
    """,
    "lifelib.classroom": """
        check_close(found, expected, hint, rtol=0.0001)
        check_draws(draws, size, cdf, hint)
        check_independent(draws, hint)
        check_share(events, chance, hint)
        check_that(condition, hint)
    """,
    "lifelib.cli": """
        main(argv=None)
    """,
    "lifelib.compound": """
        Maximum(lifetime, count)
        Minimum(lifetime, count)
    """,
    "lifelib.counts": """
        Fixed(n)
        Geometric(p)
        Logarithmic(theta)
        Pascal(k, p)
        TruncatedBinomial(n, p)
        TruncatedNegativeBinomial(k, theta)
        TruncatedPoisson(lam)
        Zipf(exponent, n)
    """,
    "lifelib.data": """
        DataError
        FailureData(name, times, censored, account, upper=None, entry=None, assumptions=())
        example(name)
        read(path, *, time=None, event=None, censored=None, count=None, lower=None, upper=None, entry=None, start=None, end=None, until=None, failures=None, suspensions=None, at_risk=None, ignore=None, failure_value=None, running_value=None, decimal=None, date_order=None, separator=None, encoding=None, sheet=None, header=None, skip=None, warn=True)
    """,
    "lifelib.fitting": """
        Curve
        Curve.name
        Curve.start
        Curve.low
        Curve.high
        Curve.survival
        Curve.band
        Fit
        Fit.distribution
        Fit.params
        Fit.stderr
        Fit.loglik
        Fit.aic
        Fit.bic
        Fit.converged
        Fit.at_boundary
        Fit.iterations
        Fit.message
        Fit.history
        Fit.status
        Fit.name
        Fit.plot(kind=None, ax=None)
        Fit.confint(level=0.95)
        Fit.estimates(level=0.95)
        Fit.life(q, level=0.95)
        Fit.open_ends(level=0.95)
        Fit.quantile_interval(q, level=0.95)
        Fit.reliability(time, level=0.95)
        Fit.reliability_interval(time, level=0.95)
        GoodnessOfFit
        GoodnessOfFit.statistic
        GoodnessOfFit.pvalue
        GoodnessOfFit.units
        GoodnessOfFit.resamples
        Ranking
        Ranking.fits
        Ranking.skipped
        Ranking.warnings
        Ranking.best_plain
        Ranking.conclusion
        Ranking.contenders
        Ranking.preferred
        Ranking.distribution
        Ranking.plausible
        Ranking.life(q, level=0.95)
        Ranking.plot(kind=None, ax=None)
        Ranking.quantile_interval(q, level=0.95)
        Ranking.reliability(time, level=0.95)
        Ranking.reliability_interval(time, level=0.95)
        as_intervals(times, rounded, resolution=None, *, censored=None, upper=None, entry=None)
        fit(times, system=None, lifetime=None, count=None, *, censored=None, upper=None, entry=None, fixed=None, method='ml', start=None, max_iterations=500)
        goodness_of_fit(result, times, *, censored=None, upper=None, entry=None, resamples=199, random_state=None)
        model_free(times, *, censored=None, upper=None, entry=None, start=None)
        rank(times, *, censored=None, upper=None, entry=None, models=None, progress=None)
    """,
    "lifelib.lifetimes": """
        Exponential(rate)
        Gamma(shape, scale=1.0)
        InverseLomax(shape, scale=1.0)
        Lindley(rate)
        LogLogistic(shape, scale=1.0)
        Lognormal(shape, scale=1.0)
        Lomax(shape, scale=1.0)
        Pareto(shape, scale=1.0)
        Weibull(shape, scale=1.0)
    """,
    "lifelib.paper": """
        LEVEL
        Z_MAX
        Claim
        Claim.id
        Claim.summary
        Claim.verdict
        Claim.method
        Claim.numbers
        Claim.details
        Fault(effect, printed='', true='', transcription=False, *, title='', evidence='', inherits='', carried='', damage='', harmless=False)
        Form
        Form.expression
        Form.of(variable, **values)
        Form.outcome
        Outcome(passed, method, evidence, numbers=..., resolution=0.0, undecided=False, proved=0, sampled=0)
        Paper(name, seed, ranges, example=None, tex=None)
        Paper.check(id, summary, test, printed, corrected=None, fault=None)
        Paper.claim(id, label, summary, test, printed=None, corrected=None, fault=None, *, assumed='', fold=False)
        Paper.corrected(number)
        Paper.define(id, summary)
        Paper.derivation(text, *, given='', against=None)
        Paper.derive(text, *, given='', against=None)
        Paper.equation(number, summary, text, *, given='', against=None, also=None, fault=None, assumed='', at=None, label='', fold=False)
        Paper.figure(name, figure, alt, caption=None)
        Paper.finish()
        Paper.formula(id, summary, truth, printed, corrected=None, fault=None)
        Paper.let(*texts, given='', show=False)
        Paper.notation(number, summary, tex)
        Paper.printed(number)
        Paper.read(text, given='')
        Paper.reconstruct(id, summary, assumed, outcome)
        Paper.rng(purpose)
        Paper.sampler(id, summary, laws, printed, corrected=None, fault=None)
        Paper.slips(places)
        Paper.tex(text)
        close(name, found, truth, rtol=1e-08)
        follows(name, draws, law)
        has_moment(law, order)
        holds(statement, truth, otherwise='')
        not_rejected(name, p_value, test)
        numeric(expression, variable, values)
        panels(columns=1, rows=1, xlabel=None, height=3.0, **options)
        picture(figure, alt, caption=None, *, name='')
        plain(text)
        same_formula(form, truth, ranges)
        say(text)
        share(name, hits, trials, chance)
        solution(*paragraphs)
        standard_errors(law, size)
        table(rows)
        to_digits(name, printed, truth)
        together(*outcomes)
        verdicts(*claims)
        within_errors(name, value, theory, se)
    """,
}

FLAGS = {
    "reproduce": "paper jobs timeout out seed param",
    "accept": "paper jobs timeout out",
    "lab": "",
    "book": "",
    "pdf": "",
    "fit": """
        model json report all at rounded resolution time event censored count lower upper entry
        start end until failures suspensions at-risk ignore failure-value running-value decimal
        date-order separator encoding sheet header skip
    """,
    "assignments": "out timeout",
    "grade": "out roster column out-of keep-unmatched jobs timeout",
}


def breaks(released, current):
    """What stops a call that was right for the released signature from meaning the same today."""
    old, new = (inspect.signature(function).parameters for function in (released, current))
    in_order = [name for name, now in new.items() if now.kind == now.POSITIONAL_OR_KEYWORD]
    for position, (name, was) in enumerate(old.items()):
        now = new.get(name)
        if was.kind == was.VAR_POSITIONAL or was.kind == was.VAR_KEYWORD:
            if was.kind not in {now.kind for now in new.values()}:
                yield f"{was} is gone"
        elif now is None or now.kind == now.POSITIONAL_ONLY:
            yield f"{name} is gone"
        elif was.kind == was.POSITIONAL_OR_KEYWORD and in_order[position : position + 1] != [name]:
            yield f"{name} has moved"
        elif was.default is not was.empty and now.default is now.empty:
            yield f"{name} is now required"
        elif was.default not in (was.empty, ..., now.default):
            yield f"{name} has another default"
    for name, now in new.items():
        variadic = now.kind in (now.VAR_POSITIONAL, now.VAR_KEYWORD)
        if name not in old and now.default is now.empty and not variadic:
            yield f"{name} is now required"


@pytest.mark.parametrize(
    "current, found",
    [
        (lambda a, b=1, d=3, *, c=2, e=4: None, []),
        (lambda a=0, b=1, c=2: None, []),
        (lambda a, b=1: None, ["c is gone"]),
        (lambda a, d=3, b=1, *, c=2: None, ["b has moved"]),
        (lambda a, *, b=1, c=2: None, ["b has moved"]),
        (lambda a, b, *, c=2: None, ["b is now required"]),
        (lambda a, b=1, *, c=2, d: None, ["d is now required"]),
        (lambda a, b=1, *, c=3: None, ["c has another default"]),
    ],
)
def test_a_break_is_seen(current, found):
    assert list(breaks(lambda a, b=1, *, c=2: None, current)) == found


def test_the_top_level_names_remain():
    assert set(AT_THE_TOP.split()) <= set(lifelib.__all__)
    homes = [lifelib.compound, lifelib.lifetimes, lifelib.counts, lifelib.fitting]
    listed_below = {name: getattr(home, name) for home in homes for name in home.__all__}
    for name in set(AT_THE_TOP.split()) - {"Lifetime", "Count"}:
        assert getattr(lifelib, name) is listed_below[name]


@pytest.mark.parametrize("module_name", RELEASED)
def test_every_released_name_takes_its_released_arguments(module_name):
    module = importlib.import_module(module_name)
    for line in RELEASED[module_name].strip().splitlines():
        path, is_called, arguments = line.strip().removesuffix(")").partition("(")
        name, _, member = path.partition(".")
        assert name in module.__all__
        current = getattr(module, name)
        if member and not is_called:
            assert hasattr(current, member) or member in inspect.signature(current).parameters, path
        elif member:
            released = eval(f"lambda self, {arguments}: None")
            assert not list(breaks(released, getattr(current, member))), path
        elif is_called:
            assert not list(breaks(eval(f"lambda {arguments}: None"), current)), path


@pytest.mark.parametrize("command", FLAGS)
def test_every_released_command_takes_its_released_flags(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        lifelib.cli.main([command, "--help"])
    usage = capsys.readouterr().out.partition("\n\n")[0]
    assert set(FLAGS[command].split()) <= set(re.findall(r"--([\w-]+)", usage))


def test_the_released_fields_of_json_remain(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text("hours\n3.1\n4.7\n5.2\n7.9\n9.3\n12.6\n", "utf-8")
    assert lifelib.cli.main(["fit", str(path), "--json", "--model=Weibull", "--at=5"]) == 0
    answer = json.loads(capsys.readouterr().out)

    def has(record, fields):
        return set(fields.split()) <= set(record)

    assert has(answer, "assumptions warnings conclusion preferred plausible skipped")
    [model] = answer["models"]
    assert has(model, "name params loglik aic bic stderr converged at_boundary message status")
    assert has(model, "confint open_ends")
    for lives in (answer["headline"], answer["lives"]["Weibull"]):
        assert has(lives["B10"], "estimate interval") and has(lives["median"], "estimate interval")
        assert has(lives["reliability"][0], "time estimate interval")
