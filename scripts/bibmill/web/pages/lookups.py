"""Two look-ups: names that sound alike, and a pasted list of references."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import BadRequest

from bibmill.errors import QueryError
from bibmill.search.presenting.sounds import sound_alikes
from bibmill.search.searcher import Searcher
from bibmill.web.links import find_record
from bibmill.web.references import resolved
from bibmill.web.service import with_searcher

routes = Blueprint("lookups", __name__)


@routes.get("/authors")
@with_searcher
def authors(searcher: Searcher) -> ResponseReturnValue:
    name, method = request.args.get("name", "").strip(), request.args.get("method", "phonix")
    try:
        found = sound_alikes(searcher, name, method) if name else []
    except QueryError as error:
        return render_template("authors.html", name=name, method=method, found=[], error=error.cause), 400
    return render_template("authors.html", name=name, method=method, found=found, error="")


@routes.route("/references", methods=["GET", "POST"])  # POST for its length; it changes nothing
@with_searcher
def references(searcher: Searcher) -> ResponseReturnValue:
    text, generation = request.form.get("references", ""), searcher.generation
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    try:
        answers = resolved(searcher, lines)
    except BadRequest as error:
        return render_template("references.html", text=text, rows=[], error=error.description), 400
    rows = [
        (line, match, match and generation.record(find_record(searcher, match.bibcode)))
        for line, match in answers
    ]
    return render_template("references.html", text=text, rows=rows, error="")
