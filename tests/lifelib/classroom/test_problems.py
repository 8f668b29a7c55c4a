"""The students' own problems. `make bench ARGS=own_problems` solves every one of them."""

import hashlib

import numpy as np
import pytest
from own_problems import KEY, PROBLEMS, marks, students
from scipy import optimize, stats

from lifelib.classroom import personal_number
from lifelib.classroom._systems import COUNTS, LIFETIMES, SYSTEMS, System
from lifelib.classroom.problems import OwnFleet, OwnSystem

# Between them, the two assignments meet each count and each lifetime in series and in parallel.
SOME = [
    (name, System(count, COUNTS[count][1][turn], lifetime, (place + turn) % 2 == 0, 3 * place))
    for turn, name in enumerate(PROBLEMS)
    for place, (count, lifetime) in enumerate(zip(COUNTS, LIFETIMES, strict=True))
]
AUTOMATIC = {"own_system": 17, "own_fleet": 15}


def test_the_systems_differ_and_none_has_a_count_from_the_book():
    assert len({system.given(system.numbers["b"]) for system in SYSTEMS}) == len(SYSTEMS) == 768
    # Of the book's counts, only Pascal's and the fixed one can start above 1.
    for count, sure in {(system.count, system.sure) for system in SYSTEMS}:
        chances = System(count, sure, "Lomax", True, 0).G.coef
        assert chances.sum() == pytest.approx(1, abs=1e-14)
        pascal = stats.nbinom(sure, chances[sure] ** (1 / sure), loc=sure)
        assert not np.allclose(chances[:9], pascal.pmf(np.arange(9)))


@pytest.mark.parametrize("name, system", SOME)
def test_the_model_solution_earns_every_mark(name, system):
    assert sum(marks(name, students(name)[system]).values()) == AUTOMATIC[name]


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_likest_neighbours_answers_earn_no_mark_for_a_formula(name):
    mine, theirs = (students(name)[system] for system in SYSTEMS[400:402])
    assert not any(marks(name, mine, copied_from=theirs).values())


def test_a_problem_depends_on_the_id_the_assignment_and_the_key_and_not_on_case_or_spaces():
    def times(*owner):
        return tuple(OwnFleet(*owner).times)

    assert times(" AB123\n", "a", "k") == times("ab123", "a", "k")
    assert times(123, "a", "k") == times("123", "a", "k")
    assert (
        len({times("1", "a", "k"), times("2", "a", "k"), times("1", "b", "k"), times("1", "a", "")})
        == 4
    )
    for blank in "", "  ", None:
        with pytest.raises(ValueError, match="Type your student ID"):
            OwnSystem(blank, "a", "k")


def test_a_personal_number_is_the_hash_that_the_format_promises():
    digest = hashlib.shake_256(b'["ab123", "week3", "autumn", "number "]').digest(4)
    share = (int.from_bytes(digest, "big") + 0.5) / 2**32
    assert personal_number("AB123", "week3", "autumn", 10, 1009) == 10 + int(1000 * share)
    assert {personal_number(id, "a", "k", 1, 3) for id in range(40)} == {1, 2, 3}


def test_no_release_may_change_a_students_problem():
    """Work on a handout is marked against these. A failure here is never to be accepted."""
    text = [system.given(system.numbers["b"]) for system in SYSTEMS]
    for student in "ab123", "20260042":
        system, fleet = OwnSystem(student, "own_system", KEY), OwnFleet(student, "own_fleet", KEY)
        text += [system._system.P, *(str(sample.tolist()) for sample in system.samples.values())]
        text += [fleet._system.P, str([fleet.guess, fleet.times.tolist(), fleet.censored.tolist()])]
    assert hashlib.sha256("".join(text).encode()).hexdigest()[:16] == "227b6f7e2e1b4575"


def test_the_estimate_agrees_with_a_likelihood_written_from_scipys_laws():
    system = System("Poisson", 2, "Weibull", False, 4)  # λ = 2 and shape 2.1, in parallel
    fleet = OwnFleet(students("own_fleet")[system], "own_fleet", KEY)
    N, chances = np.arange(2, 60)[:, None], stats.poisson.pmf(np.arange(58), 2)

    def log_likelihood(b):
        law = stats.exponweib(N, 2.1, scale=b)  # the greatest of N Weibull lifetimes
        terms = np.where(fleet.censored, law.sf(fleet.times), law.pdf(fleet.times))
        return np.log(chances @ terms).sum()

    bounds = fleet.guess / 2, fleet.guess * 2
    b_hat = optimize.minimize_scalar(lambda b: -log_likelihood(b), bounds=bounds).x
    fleet.check_log_likelihood(log_likelihood)
    fleet.check_estimate(b_hat * 1.0009)
    with pytest.raises(AssertionError, match="b_hat is not") as error:
        fleet.check_estimate(b_hat * 1.0011)
    assert f"{b_hat:.0f}" not in str(error.value)


def test_a_slip_in_the_scale_does_not_cost_the_b10_life_too():
    fleet = OwnFleet("ab123", "own_fleet", KEY)
    life = 1234 * fleet._system.quantile(0.1)
    fleet.check_b10(life, 1234)
    for b_hat in None, "1234", 1300, 0:
        with pytest.raises(AssertionError, match="b10 is not"):
            fleet.check_b10(life, b_hat)


def test_the_odd_sample_needs_its_letter_and_its_gap():
    problem = OwnSystem("ab123", "own_system", KEY)
    tests = {name: stats.kstest(sample, problem._cdf) for name, sample in problem.samples.items()}
    [odd] = [letter for letter in tests if tests[letter].pvalue < 0.05]
    assert tests[odd].pvalue < 1e-6
    problem.check_odd_one(f" {odd.lower()}", tests[odd].statistic)
    other = min(set(tests) - {odd})
    for letter, gap in (odd, 0.5), (other, tests[other].statistic), (other, tests[odd].statistic):
        with pytest.raises(AssertionError):
            problem.check_odd_one(letter, gap)


@pytest.mark.parametrize(
    "draw, told",
    [
        (lambda rng, size: rng.geometric(0.3, size) - 1, "N cannot be"),
        (lambda rng, size: 2 + rng.geometric(0.3, size), "N = 2 has the probability 0.3000"),
        (lambda rng, size: 1 + rng.geometric(0.34, size), "has the probability"),
        (lambda rng, size: 1 + np.random.default_rng(0).geometric(0.3, size), "not independent"),
    ],
)
def test_a_wrong_count_is_told_what_is_wrong(draw, told):
    student = students("own_system")[System("geometric", 2, "Weibull", True, 2)]
    problem = OwnSystem(student, "own_system", KEY)
    problem.check_counts(lambda rng, size: 1 + rng.geometric(0.3, size))
    with pytest.raises(AssertionError, match=told):
        problem.check_counts(draw)


def test_the_handouts_own_notation_is_understood():
    system = System("geometric", 2, "Lomax", True, 2)  # p = 0.3, and shape 4.2
    fleet = OwnFleet(students("own_fleet")[system], "own_fleet", KEY)
    steps = """E[s^N] = Sum(P(M = m) * s^(2 + m), (m, 0, oo))
    G'(s) = diff(G(s), s)
    u = S(x, b) = (1 + x/b)^-4.2
    S_T(x, b) = P(T > x) = 1 - P(T <= x) = 0.3*u^2/(1 - 0.7*u)"""
    fleet.check_steps(steps, "S_T(x)")


def test_a_sampler_that_gives_every_system_one_count_fails():
    problem = OwnSystem(
        students("own_system")[System("binomial", 3, "Lomax", True, 0)], "own_system", KEY
    )
    scale = float(problem._scale)  # the least of n Lomax lifetimes is Lomax, with n times the shape
    problem.check_systems(lambda rng, counts: scale * rng.pareto(2.2 * counts))
    for count in 4, 4.5, 5:
        with pytest.raises(AssertionError, match="its own count"):
            problem.check_systems(
                lambda rng, counts, n=count: scale * rng.pareto(2.2 * n, counts.size)
            )


def test_an_id_stays_text_on_the_page():
    page = OwnSystem("<b>$x$ [a](b)", "own_system", KEY)._repr_markdown_()
    assert "<b>" not in page and "[a](b)" not in page
