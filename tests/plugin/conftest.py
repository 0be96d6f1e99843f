import pytest
from qgis.core import QgsApplication, QgsProject

from ishigaki.plugin.processing.provider import Provider


@pytest.fixture(scope="session", autouse=True)
def provider(qgis_processing):
    """Makes `processing.run("ishigaki:…")` work in every test of this folder."""
    provider = Provider()
    QgsApplication.processingRegistry().addProvider(provider)
    yield provider
    QgsApplication.processingRegistry().removeProvider(provider)


@pytest.fixture(autouse=True)
def project():
    """QGIS's project, emptied after each test."""
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture(autouse=True)
def speak():
    """Sets QGIS's language, which is English until then: `speak("ja")`."""
    application = QgsApplication.instance()
    application.setTranslation("en")
    yield application.setTranslation
    application.setTranslation("en")


@pytest.fixture(scope="session")
def original(provider, tmp_path_factory):
    """A castle on which every algorithm has something to write. Copy it, never change it."""
    from support.qgis_writers import write_inputs

    return write_inputs(tmp_path_factory.mktemp("original"))
