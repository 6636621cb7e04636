import django.db.models.deletion
from django.db import migrations, models

STAMPED_TABLES = ("buildings_building", "assessments_standing", "designations_designation", "core_citybasis")
RESTAMP = """
CREATE FUNCTION restamp_register() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM designations_registerstamp
    WHERE id IN (SELECT id FROM designations_registerstamp FOR UPDATE SKIP LOCKED);
    INSERT INTO designations_registerstamp VALUES (gen_random_uuid());
    RETURN NULL;
END $$
"""
TRIGGER = "CREATE TRIGGER restamp AFTER INSERT OR UPDATE ON {} EXECUTE FUNCTION restamp_register()"


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0001_records"),
        ("buildings", "0002_list_imports"),
        ("core", "0004_keep_users"),
        ("designations", "0003_approval_conditions"),
        ("hazard", "0001_maps_and_shore_lines"),
    ]

    operations = [
        migrations.CreateModel(
            name="RegisterStamp",
            fields=[
                ("id", models.UUIDField(primary_key=True, serialize=False)),
            ],
        ),
        migrations.CreateModel(
            name="Comparison",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("city_revision", models.BigIntegerField()),
                ("sum_of_versions", models.BigIntegerField()),
                ("rule_version", models.CharField(max_length=20)),
                (
                    "job",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.job"
                    ),
                ),
                ("kept", models.ManyToManyField(related_name="+", to="hazard.scenario")),
                ("replaced", models.ManyToManyField(related_name="+", to="hazard.scenario")),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="hazard.scenario"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ResultChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("overall_before", models.CharField(max_length=20)),
                ("overall_after", models.CharField(max_length=20)),
                ("tsunami_before", models.CharField(max_length=20)),
                ("tsunami_after", models.CharField(max_length=20)),
                ("refuge_before", models.CharField(max_length=20)),
                ("refuge_after", models.CharField(max_length=20)),
                ("depth_m_before", models.FloatField(null=True)),
                ("depth_m_after", models.FloatField(null=True)),
                ("capacity_before", models.IntegerField(null=True)),
                ("capacity_after", models.IntegerField(null=True)),
                ("capacity_lost", models.IntegerField()),
                (
                    "building",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="result_changes",
                        to="buildings.building",
                    ),
                ),
                (
                    "comparison",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="changes",
                        to="designations.comparison",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("comparison", "building"), name="one_change_a_building")
                ],
            },
        ),
        migrations.RunSQL(
            [RESTAMP, *map(TRIGGER.format, STAMPED_TABLES)], "DROP FUNCTION restamp_register CASCADE"
        ),
    ]
