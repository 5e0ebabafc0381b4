"""Each result's part of the JSON and of the page, written while workers verify the next cases."""

from collections.abc import Iterator

from anchorbim.records.result import Report, Result
from anchorbim.reports import html, json_report, messages
from anchorbim.reports.page_data import Sheets
from anchorbim.reports.presentation import Presentation
from anchorbim.support.spool import Spool


class WrittenAhead:
    """Unless it `keeps_whole`, a large report then lacks what only these two show, and is fit for no other kind."""

    def __init__(self, presentation: Presentation, *, keeps_whole: bool) -> None:
        self._presentation, self._keeps_whole = presentation, keeps_whole
        self._json, self._sheets = Spool(), Sheets(presentation)
        self._fault_of_page: Exception | None = None

    def take(self, result: Result) -> Result:
        """Give it each result in the report's order. Returns what the report is to keep of it."""
        self._json.add(json_report.of_result(result))
        if self._fault_of_page is None:
            try:
                self._sheets.add(messages.of_result(result, self._presentation.units))
            except Exception as error:
                self._fault_of_page = error  # the other outputs are still written
        is_large = len(self._json) > json_report.INDENTED_UP_TO
        return _without_working(result) if is_large and not self._keeps_whole else result

    def pieces(self, report: Report, kind: str) -> Iterator[bytes]:
        if kind == "json":
            return json_report.pieces(report, self._json)
        if self._fault_of_page:
            raise self._fault_of_page
        return html.pieces(messages.of_report(report, self._presentation.units), self._presentation, self._sheets)


def _without_working(result: Result) -> Result:
    """It keeps all that the terminal, the page's overview and the checked model show."""
    checks = tuple(check.model_copy(update={"factors": {}, "breakout": (), "parts": ()}) for check in result.checks)
    analysis = result.plate_analysis and result.plate_analysis.model_copy(update={"map": None})
    return result.model_copy(
        update={"checks": checks, "plate_analysis": analysis, "bearing": None, "anchor_forces": (), "by_load": {}}
    )
