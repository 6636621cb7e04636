import django.contrib.gis.db.models.fields
import django.db.models.functions.datetime
from django.db import migrations, models

import core.db.sql
from core.db.sql import never_deleted, tracked

# In the database, so that even a change made outside the application marks the result stale.
MOVE_VERSION = """
CREATE FUNCTION takadai_move_version() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.version := OLD.version + 1;
    NEW.updated_at := statement_timestamp();
    RETURN NEW;
END $$;
CREATE TRIGGER move_version BEFORE UPDATE ON buildings_building
FOR EACH ROW EXECUTE FUNCTION takadai_move_version()
"""


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0003_history"),
    ]

    operations = [
        migrations.CreateModel(
            name="Building",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("external_id", models.CharField(blank=True, default="", max_length=200)),
                ("name", models.CharField(blank=True, default="", max_length=200)),
                ("name_kana", models.CharField(blank=True, default="", max_length=200)),
                ("address", models.CharField(blank=True, default="", max_length=500)),
                ("ward", models.CharField(blank=True, default="", max_length=200)),
                (
                    "geometry",
                    django.contrib.gis.db.models.fields.GeometryField(blank=True, null=True, srid=4326),
                ),
                ("kind", models.CharField(blank=True, default="", max_length=200)),
                ("use", models.CharField(blank=True, default="", max_length=200)),
                ("structure", models.CharField(blank=True, default="", max_length=200)),
                ("base_isolated", models.BooleanField(blank=True, null=True)),
                ("storeys", models.SmallIntegerField(blank=True, null=True)),
                ("basement_storeys", models.SmallIntegerField(blank=True, null=True)),
                ("height_m", models.FloatField(blank=True, null=True)),
                ("short_side_m", models.FloatField(blank=True, null=True)),
                ("depth_m", models.FloatField(blank=True, null=True)),
                ("depth_lower_m", models.FloatField(blank=True, null=True)),
                ("water_level_m", models.FloatField(blank=True, null=True)),
                ("velocity_m_s", models.FloatField(blank=True, null=True)),
                ("shore_distance_m", models.FloatField(blank=True, null=True)),
                ("shielded", models.BooleanField(blank=True, null=True)),
                ("construction_date", models.DateField(blank=True, null=True)),
                ("completion_year", models.SmallIntegerField(blank=True, null=True)),
                ("seismic", models.CharField(blank=True, default="", max_length=200)),
                ("seismic_is", models.FloatField(blank=True, null=True)),
                ("seismic_q", models.FloatField(blank=True, null=True)),
                ("seismic_ctu_sd", models.FloatField(blank=True, null=True)),
                ("diagnosis_level", models.SmallIntegerField(blank=True, null=True)),
                ("refuge_floor", models.CharField(blank=True, default="", max_length=1000)),
                ("refuge_height_m", models.FloatField(blank=True, null=True)),
                ("refuge_route", models.BooleanField(blank=True, null=True)),
                ("refuge_area_m2", models.FloatField(blank=True, null=True)),
                ("capacity", models.IntegerField(blank=True, null=True)),
                ("manager", models.CharField(blank=True, default="", max_length=200)),
                ("city_managed", models.BooleanField(blank=True, null=True)),
                ("phone", models.CharField(blank=True, default="", max_length=200)),
                ("notes", models.CharField(blank=True, default="", max_length=5000)),
                ("sources", models.JSONField(blank=True, default=dict)),
                ("unread", models.JSONField(blank=True, default=dict)),
                ("overrides", models.JSONField(blank=True, default=dict)),
                ("archived", models.BooleanField(default=False)),
                ("version", models.PositiveIntegerField(db_default=1, editable=False)),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), editable=False
                    ),
                ),
                (
                    "longitude",
                    models.GeneratedField(
                        db_persist=True,
                        expression=models.Func(
                            "geometry",
                            output_field=models.FloatField(),
                            template="ST_X(ST_PointOnSurface(%(expressions)s))",
                        ),
                        output_field=models.FloatField(),
                    ),
                ),
                (
                    "latitude",
                    models.GeneratedField(
                        db_persist=True,
                        expression=models.Func(
                            "geometry",
                            output_field=models.FloatField(),
                            template="ST_Y(ST_PointOnSurface(%(expressions)s))",
                        ),
                        output_field=models.FloatField(),
                    ),
                ),
                (
                    "search_text",
                    models.GeneratedField(
                        db_persist=True,
                        expression=core.db.sql.Fold(
                            models.Func(
                                "name",
                                "name_kana",
                                "address",
                                "external_id",
                                "ward",
                                arg_joiner=" || '|' || ",
                                output_field=models.TextField(),
                                template="%(expressions)s",
                            )
                        ),
                        output_field=models.TextField(),
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["name", "id"], name="building_by_name"),
                    models.Index(fields=["ward"], name="building_by_ward"),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("kind__in", ["", "building", "tower", "open_ground"]),
                            (
                                "use__in",
                                [
                                    "",
                                    "housing",
                                    "office",
                                    "school",
                                    "shop",
                                    "hotel",
                                    "hospital",
                                    "gym",
                                    "hall",
                                    "factory",
                                    "warehouse",
                                    "car_park",
                                    "other",
                                ],
                            ),
                            (
                                "structure__in",
                                [
                                    "",
                                    "rc",
                                    "src",
                                    "steel",
                                    "mixed_concrete",
                                    "mixed_steel",
                                    "timber",
                                    "light_steel",
                                    "block",
                                    "non_timber",
                                ],
                            ),
                            ("storeys__range", (1, 100)),
                            ("basement_storeys__range", (0, 20)),
                            ("height_m__range", (1, 400)),
                            ("short_side_m__range", (1, 300)),
                            ("depth_m__range", (0, 50)),
                            ("depth_lower_m__range", (0, 50)),
                            ("water_level_m__range", (0, 50)),
                            ("velocity_m_s__range", (0, 30)),
                            ("shore_distance_m__range", (0, 200000)),
                            ("completion_year__range", (1800, 2100)),
                            (
                                "seismic__in",
                                [
                                    "",
                                    "new_standard",
                                    "old_standard",
                                    "retrofitted",
                                    "diagnosis_passed",
                                    "diagnosis_failed",
                                ],
                            ),
                            ("seismic_is__range", (0, 10)),
                            ("seismic_q__range", (0, 20)),
                            ("seismic_ctu_sd__range", (0, 10)),
                            ("diagnosis_level__range", (1, 3)),
                            ("refuge_height_m__range", (0, 400)),
                            ("refuge_area_m2__range", (0, 10000000)),
                            ("capacity__range", (0, 10000000)),
                        ),
                        name="building_facts_in_range",
                    )
                ],
            },
        ),
        migrations.RunSQL(MOVE_VERSION, "DROP FUNCTION takadai_move_version CASCADE"),
        never_deleted("buildings_building"),
        tracked(
            "buildings_building",
            "building",
            "id",
            hidden=["version", "updated_at", "longitude", "latitude", "search_text"],
        ),
    ]
