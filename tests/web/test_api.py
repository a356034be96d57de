"""Every call here is also checked against the OpenAPI description."""

import re

import pytest
from openapi_core import OpenAPI
from openapi_core.contrib.werkzeug import WerkzeugOpenAPIRequest, WerkzeugOpenAPIResponse
from werkzeug import Request

from directory import tagged
from web.serving import PAPER, client_of

PERLMUTTER = "1999ApJ...517..565P"


@pytest.fixture(scope="module")
def description(app):
    return app.test_client().get("/v1/openapi.json").json


@pytest.fixture(scope="module")
def call(app, description):
    checker = OpenAPI.from_dict(description)  # which refuses a description that is not valid

    def call(path, status=200, json=None, data=None, **parameters):
        method = "GET" if json is None and data is None else "POST"
        body = {"json": json} if json is not None else {"data": data}
        parts = {"path": f"/v1/{path}", "method": method, "query_string": parameters, **body}
        response = app.test_client().open(**parts)
        assert response.status_code == status, response.text
        request = WerkzeugOpenAPIRequest(Request.from_values(**parts))
        checker.validate_response(request, WerkzeugOpenAPIResponse(response))
        if status == 200 and data is None:
            checker.validate_request(request)
        return response.json if response.is_json else response.text

    return call


def bibcodes(reply):
    return [doc["bibcode"] for doc in reply["response"]["docs"]]


def test_every_route_is_described(app, description):
    def shape(path):
        return re.sub(r"<[^>]*>|\{[^}]*\}", "*", path)

    rules = [rule for rule in app.url_map.iter_rules() if rule.rule.startswith("/v1/")]
    routes = {(shape(rule.rule), method) for rule in rules for method in rule.methods & {"GET", "POST"}}
    paths = description["paths"]
    described = {(shape(f"/v1{path}"), method.upper()) for path in paths for method in paths[path]}
    assert routes == described | {("/v1/openapi.json", "GET")}


def test_documents_have_the_described_types(call, description):
    docs = call("search/query", q="*:*", fl="*,score,citation,reference", rows=100)["response"]["docs"]
    assert set(description["components"]["schemas"]["Document"]["properties"]) <= set().union(*docs)


def test_parameters_are_echoed_and_rows_capped(call):
    reply = call("search/query", q="nebulosity", fl=["id,bibcode", "id", "year"], rows=5000)
    echoed = reply["responseHeader"]["params"]
    assert (echoed["q"], echoed["fl"], echoed["rows"]) == ("nebulosity", "id,bibcode,year", "2000")
    assert set(reply["response"]["docs"][0]) == {"id", "bibcode", "year"}


def test_filters_in_both_spellings(call, library):
    expected = library.found("kepler", filters=["year:2011"])
    assert bibcodes(call("search/query", q="kepler", fl="bibcode", fq=["year:2011", "*:*"])) == expected
    named = {"fq": "{!type=aqp v=$fq_year}", "fq_year": "year:2011"}
    assert bibcodes(call("search/query", q="kepler", fl="bibcode", **named)) == expected


def test_highlighting(call):
    reply = call("search/query", q="nebulosity", hl="true")
    passages = reply["highlighting"][reply["response"]["docs"][0]["id"]]
    assert passages["title"] == [r"<em>Nebulosity</em> at $z \sim 6$"] and "abstract" in passages


def test_only_the_first_of_very_many_values_are_highlighted(directory):
    directory.write("sources/a/a.tag", tagged(1, T="Dust", K=", ".join(f"dust {n}" for n in range(150))))
    directory.build()
    reply = client_of(directory.root).get("/v1/search/query?q=dust&hl=true&hl.fl=keyword").json
    ((passages,),) = [fields.values() for fields in reply["highlighting"].values()]
    assert passages == [f"<em>dust</em> {n}" for n in range(100)]


@pytest.mark.parametrize(
    "parameters",
    [
        {"q": ""},
        {"q": "autor:x"},
        {"rows": "-1"},
        {"start": "²"},
        {"sort": "sideways"},
        {"rank": "x"},
        {"cursorMark": "nonsense"},
        {"cursorMark": "*", "start": 5},
        {"fq": "{!type=aqp v=$missing}"},
        {"fq": [f"year:{year}" for year in range(1800, 2000)]},
    ],
)
def test_bad_parameters(call, parameters):
    assert call("search/query", 400, **{"q": "dark"} | parameters)["error"]["msg"]


def test_bigquery(call):
    body = f"\ufeffbibcode\r\n{PERLMUTTER}\r\n2001astro.ph..1001M\r\n1900None....1....1N\r\n"
    options = {"fl": "bibcode", "fq": "{!bitset}", "sort": "date desc"}
    assert bibcodes(call("search/bigquery", data=body, q="*:*", **options)) == [PAPER, PERLMUTTER]
    assert bibcodes(call("search/bigquery", data=body, q="supernovae", **options)) == [PERLMUTTER]
    assert bibcodes(call("search/bigquery", data="bibcode\n", **options)) == []
    assert bibcodes(call("search/bigquery", data=f'"Bibcode",\n"{PAPER}",\n', **options)) == [PAPER]
    call("search/bigquery", 400, data=PAPER)


def test_export_with_options(call):
    def keys(**body):
        reply = call("export/bibtex", json={"bibcode": [PERLMUTTER, "unknown", PAPER], **body})
        assert reply["msg"].startswith("Retrieved 2 abstracts")
        return re.findall(r"@ARTICLE\{(.*),", reply["export"])

    assert keys() == [PAPER, PERLMUTTER]
    assert keys(sort="no sort") == keys(sort=["date asc"]) == [PERLMUTTER, PAPER]
    assert keys(keyformat=["%Y"], maxauthor=1, journalformat=[2]) == ["2001", "1999"]


def test_only_lists_over_authorcutoff_are_cut(call):
    def lists_smith(**options):
        return "Smith" in call("export/bibtex", json={"bibcode": PAPER, "maxauthor": 1, **options})["export"]

    assert (lists_smith(), lists_smith(authorcutoff=1), lists_smith(authorcutoff=[2])) == (False, False, True)


def test_one_record_is_exported_as_plain_text(call):
    assert call(f"export/ris/{PAPER}") == call("export/ris", json={"bibcode": PAPER})["export"]
    call("export/ris/unknown", 404)


def test_a_journal_style_is_refused_and_not_answered_with_json(call):
    assert (
        "CSL-JSON" in call("export/csl", 400, json={"bibcode": PAPER, "style": "mnras", "format": 3})["error"]
    )


def test_every_described_format_exports(call, description):
    for name in description["components"]["schemas"]["Format"]["enum"]:
        assert "370" in call(f"export/{name}", json={"bibcode": PAPER})["export"]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ('{"bibcode": ["1900None....1....1N"]}', 404),
        ('{"bibcodes": []}', 400),
        ('{"bibcode": [1]}', 400),
        (f'{{"bibcode": "{PAPER}", "journalformat": 9}}', 400),
        ('{"x":' + "[" * 100_000, 400),
        (b"\xff", 400),
    ],
    ids=range(6),
)
def test_bad_export_bodies(call, body, status):
    assert call("export/bibtex", status, data=body)["error"]


def test_metrics(call, library):
    reply = call("metrics", json={"bibcodes": [PERLMUTTER, PERLMUTTER, "unknown"]})
    assert (reply["skipped bibcodes"], reply["basic stats"]["number of papers"]) == (["unknown"], 1)
    citers = library.found(f"citations(bibcode:{PERLMUTTER})")
    assert reply["citation stats"]["total number of citations"] == len(citers) > 0


def test_metrics_of_chosen_types(call):
    def blocks(**options):
        return call("metrics", json={"bibcodes": [PERLMUTTER, PAPER], **options})

    assert set(blocks(types=["indicators", "x"])) == {"skipped bibcodes", "indicators", "indicators refereed"}
    assert set(blocks(types=["timeseries"])) == {"skipped bibcodes", "time series"}
    assert list(blocks(types=["histograms"], histograms=["reads", "citations"])["histograms"]) == [
        "citations"
    ]
    assert blocks(types=["x"]) == blocks()
    one = call(f"metrics/{PERLMUTTER}")
    assert (one["basic stats"]["number of papers"], "indicators" in one) == (1, False)


def test_resolver(call):
    records = call(f"resolver/{PAPER}")["links"]["records"]
    assert [(record["type"], record["count"], record["url"]) for record in records] == [
        ("abstract", 1, "http://localhost/abs/2001A%26A...370..100M"),
        ("references", 2, "http://localhost/abs/2001A%26A...370..100M/references"),
        ("esource", 1, "https://doi.org/10.1000/nebula"),
        ("esource", 1, "https://arxiv.org/abs/astro-ph/0101001"),
        ("data", 1, "https://vizier.cds.unistra.fr/cat?J/A+A/370"),
    ]
    assert call(f"resolver/{PAPER}/esource")["links"]["count"] == 2
    assert call(f"resolver/{PAPER}/PUB_HTML")["link"] == "https://doi.org/10.1000/nebula"
    call(f"resolver/{PAPER}/toc", 404)
    call("resolver/unknown", 404)


def test_reference(call):
    found, missing = call("reference/text", json={"reference": ["Perlmutter 1999, ApJ, 517, 565", ""]})[
        "resolved"
    ]
    assert (found["bibcode"], found["score"]) == (PERLMUTTER, "1.0")
    assert missing == {"refstring": "", "score": "0.0", "bibcode": "." * 19}
    assert call("reference/text/Perlmutter 1999, ApJ, 517, 565") == {"resolved": found}
