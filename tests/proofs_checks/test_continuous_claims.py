import json

import pytest

UNIFORM = {"distribution": "uniform"}
RECTANGLE = {"k": 2, "costs": [1, 3], "marginals": [{**UNIFORM, "low": 1, "high": 4}, UNIFORM]}


def status(cli, claim, document, *options):
    result = cli("check", claim, "--instance", "-", "--json", *options, stdin=json.dumps(document))
    return result.exit_code, json.loads(result.stdout)["claims"][0]["status"]


@pytest.mark.parametrize(("x", "expected"), [(3, (0, "holds")), ("3.000001", (1, "refuted"))])
def test_figure_1_says_whether_a_users_cover_is_optimal(cli, x, expected):
    assert status(cli, "figure-1", {**RECTANGLE, "cover": [[x, "2/3"], [4, 1]]}) == expected


def test_the_grid_reduction_holds_on_a_users_instance(cli):
    assert status(cli, "grid-reduction", RECTANGLE, "--epsilon", "1/3") == (0, "holds")


@pytest.mark.parametrize(
    ("claim", "change", "code", "message"),
    [
        ("figure-1", {"k": 4}, 2, "n = 2 with k = 3"),
        ("figure-1", {"costs": [0, 1]}, 2, "positive costs"),
        ("figure-1", {"marginals": [UNIFORM, {"values": [1], "probabilities": [1]}]}, 2, "uniform"),
        ("figure-1", {"cover": [[1, 1]]}, 1, "not a cover"),
        ("grid-reduction", {"epsilon": 0}, 2, "ε ≥ 1/100"),
    ],
)
def test_input_outside_a_claim_is_refused(cli, claim, change, code, message):
    result = cli("check", claim, "--instance", "-", stdin=json.dumps(RECTANGLE | change))
    assert result.exit_code == code
    assert message in result.stderr
