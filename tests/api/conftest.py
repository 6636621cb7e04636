from tests.assessments.secondary.conftest import assigned_building, calculation_file, version_of  # noqa: F401
