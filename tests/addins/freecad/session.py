"""Runs inside FreeCAD: an engineer's work on the sample, from the first try to clearing the results."""

import json
import math
from pathlib import Path

import Arch
import FreeCAD
import FreeCADGui
import habits
import user
from anchorbim_freecad.check import Choices, check
from anchorbim_freecad.gui.preferences import PreferencesPage
from anchorbim_freecad.model.elements import read_model
from PySide import QtCore, QtGui
from user import FOLDER, GIVEN, widget

PLATES = ("Plate", "C2", "C3", "C4", "C5", "C6")
JOBS = Path(GIVEN["jobs"])


def labelled(label):
    return FreeCAD.ActiveDocument.getObjectsByLabel(label)[0]


def state():
    """What the user sees in the panel and on the objects."""
    objects = {label: labelled(label) for label in PLATES}
    return {
        "summary": "" if widget("summary").isHidden() else widget("summary").text(),
        "rows": {label: item.text(0) for label, item in user.rows().items()},
        "properties": {
            label: {name: plain(getattr(obj, name)) for name in obj.PropertiesList if name.startswith("Fastening_")}
            for label, obj in objects.items()
        },
        "colours": {label: colours(obj.ViewObject) for label, obj in objects.items()},
        "boxed": [label for label, obj in objects.items() if obj.ViewObject.SelectionStyle == "BoundBox"],
        "touched": [obj.Label for obj in FreeCAD.ActiveDocument.Objects if "Touched" in obj.State],
    }


def plain(value):
    """FreeCAD saves a number with 16 decimals."""
    if not isinstance(value, float):
        return value
    return "nan" if math.isnan(value) else round(value, 12)


def colours(view):
    if "OverrideMaterial" in view.PropertiesList:
        faces = [view.ShapeMaterial.DiffuseColor] if view.OverrideMaterial else []
    else:
        faces = view.DiffuseColor
    return [[round(value, 1) for value in face[:3]] for face in faces]


def opened_report():
    """The page that the browser is asked to open."""
    urls = []

    class Browser(QtCore.QObject):
        @QtCore.Slot(QtCore.QUrl)
        def show(self, url):
            urls.append(url.toLocalFile())

    browser = Browser()
    QtGui.QDesktopServices.setUrlHandler("file", browser, "show")
    widget("openReport").click()
    QtGui.QDesktopServices.unsetUrlHandler("file")
    return urls[0]


def set_preferences(address, token):
    """Gives what the page's test of the connection says."""
    page = PreferencesPage()
    page.loadSettings()
    page.form.findChild(QtGui.QLineEdit, "address").setText(address)
    page.form.findChild(QtGui.QLineEdit, "token").setText(token)
    page.form.findChild(QtGui.QPushButton, "test").click()
    outcome = page.form.findChild(QtGui.QLabel, "outcome")
    user.until(lambda: outcome.text() not in ("", "Connecting…"))
    page.saveSettings()
    return outcome.text()


def problems():
    yield "no address", set_preferences("anchors", "")
    user.use_service(GIVEN["closed"], "")
    yield "not running", user.check()
    user.use_service(GIVEN["address"], "wrong")
    yield "wrong token", user.check()
    yield "right token", set_preferences(GIVEN["address"], GIVEN["token"])
    user.enter("loads", "absent.csv")
    yield "no file", user.check()
    user.enter("loads", "sample.csv")
    user.enter("concrete", "<b>C99</b>")
    yield "no class", user.check()
    user.enter("concrete", "")


def cancelling():
    widget("checkDocument").click()
    # The bar moves, so the window is served.
    user.until(lambda: not widget("progress").text().startswith(("Exporting", "Connecting", "Uploading")))
    running = len(list(JOBS.iterdir()))
    widget("cancel").click()
    user.until(lambda: len(list(JOBS.iterdir())) < running)
    yield "cancelled", [widget("message").text(), state()["summary"]]


def reopened():
    name = FreeCAD.ActiveDocument.FileName
    FreeCAD.ActiveDocument.save()
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
    FreeCAD.openDocument(name)
    user.pause(0.5)
    user.until(user.rows)


def whole_document():
    labelled("Slab").Visibility = False
    yield "message", user.check()
    yield "checked", state()
    yield "report", opened_report()
    user.choose("Plate C1")
    (picked,) = FreeCADGui.Selection.getSelectionEx("", 0)
    yield "selected", [obj.Label for obj in picked.Object.getSubObjectList(*picked.SubElementNames)]
    widget("coloured").click()
    yield "uncoloured", state()
    widget("coloured").click()
    labelled("Slab").Visibility = True
    reopened()
    yield "reopened", state()
    yield "modified", FreeCADGui.ActiveDocument.Modified
    labelled("Duct").Placement.Base.x -= 50
    FreeCAD.ActiveDocument.recompute()
    user.until(lambda: "Stale" in state()["summary"])
    yield "moved", state()


def selection():
    (FOLDER / "rigid.toml").write_text('[defaults]\nplate_model = "rigid"\n', encoding="utf-8")
    user.enter("settings", "rigid.toml")
    FreeCADGui.Selection.clearSelection()
    for label in ("C1", "C4"):  # as a click in the 3D view picks them
        FreeCADGui.Selection.addSelection(labelled(label), f"{labelled('Plate').Name}.Face1")
    FreeCADGui.Selection.addSelection(labelled("Slab"))
    yield "message of the selection", user.check("AnchorBIM_CheckSelection")
    yield "selection", state()
    yield "details", widget("details").toPlainText()

    with (FOLDER / "sample.csv").open("a", encoding="utf-8") as table:
        table.write("C1,Storm,200,0,0,0,0,0\n")
    user.until(lambda: "Stale" in state()["summary"])
    yield "new loads", state()
    widget("clear").click()
    yield "cleared", state()


class Canned:
    """A service with a report that the sample cannot bring about."""

    def __init__(self, report):
        self.download = lambda job, name: json.dumps(report).encode()
        self.submit = self.wait = self.remove = lambda *arguments: None


def odd_report():
    """Two plates in one array, of which the selected anchor holds one."""
    document = FreeCAD.newDocument("Odd")
    row, anchor = document.addObject("App::Link", "Row"), document.addObject("Part::Cylinder", "Anchor")
    row.LinkedObject, row.ShowElement, row.ElementCount = document.addObject("Part::Box"), False, 2
    layers, slab = Arch.makeMultiMaterial(), Arch.makeStructure()
    layers.Materials, layers.Thicknesses = [Arch.makeMaterial("Concrete"), Arch.makeMaterial("Screed")], [200, 50]
    slab.Material = layers
    document.recompute()
    ids = {element.owner: element.global_id for element in read_model(document).elements}
    accepted = {"severity": "review", "message": "<i>Doubt</i>.", "accepted": {"by": "A", "reason": "B"}}
    held = {"id": "Held", "global_id": ids["Row"], "status": "pass", "utilisation": 0.5, "findings": [accepted]}
    lost = {"id": "Lost", "global_id": "unknown", "status": "fail", "utilisation": 1.0004, "findings": []}
    later = {"id": "Later", "status": "provisional", "findings": []}
    layered = {
        **later,
        "id": "On layers",
        "status": "pass",
        "utilisation": 0.2,
        "measured": {"hosts": [ids[slab.Name]]},
    }
    excluded = [{"id": "Rail", "reason": "By others"}]
    report = {"fastenings": [held, lost, later, layered], "findings": [], "excluded": excluded}
    check(document, Canned(report), Choices(), [anchor])
    user.until(lambda: "Held" in user.rows())
    user.choose("Lost (no object)")
    user.choose("Held")
    yield "odd rows", [[item.text(column) for column in range(3)] for item in user.rows().values()]
    yield "odd details", widget("details").toPlainText()
    yield "odd array", [row.Fastening_Status, row.Fastening_OtherFastenings]


def scenario():
    yield from habits.export()
    user.open_sample()
    plate = labelled("Plate")
    plate.ViewObject.DiffuseColor = [(0.0, 0.1 * index, 1.0) for index in range(len(plate.Shape.Faces))]
    yield "before", state()
    for part in (problems, cancelling, whole_document, selection, odd_report):
        yield from part()


user.run(scenario)
