import django.contrib.gis.db.models.fields
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

from core.db.sql import append_only, never_deleted


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0004_keep_users"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Draft",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=10)),
                ("name", models.CharField(max_length=200)),
                ("files", models.JSONField()),
                ("preview", models.JSONField(null=True)),
                ("picture", models.BinaryField(null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "job",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="core.job",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Scenario",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("is_active", models.BooleanField(default=False)),
                ("archived", models.BooleanField(default=False)),
                ("fingerprint", models.CharField(max_length=64, unique=True)),
                ("detected", models.JSONField(default=list)),
                ("warnings", models.JSONField(default=list)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "blank_is_dry",
                    models.CharField(
                        choices=[("nowhere", "nowhere"), ("bounds", "bounds"), ("city", "city")],
                        max_length=10,
                    ),
                ),
                ("layers", models.JSONField()),
                ("extent", django.contrib.gis.db.models.fields.PolygonField(spatial_index=False, srid=4326)),
                ("summary", models.JSONField()),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("files", models.ManyToManyField(related_name="+", to="core.storedfile")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Area",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("layer", models.PositiveSmallIntegerField()),
                ("geometry", django.contrib.gis.db.models.fields.PolygonField(srid=4326)),
                ("depth", models.SmallIntegerField(null=True)),
                ("depth_lower", models.SmallIntegerField(null=True)),
                ("water_level", models.SmallIntegerField(null=True)),
                ("velocity", models.SmallIntegerField(null=True)),
                ("arrival", models.SmallIntegerField(null=True)),
                (
                    "scenario",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="areas",
                        to="hazard.scenario",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ShoreLayer",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("is_active", models.BooleanField(default=False)),
                ("archived", models.BooleanField(default=False)),
                ("fingerprint", models.CharField(max_length=64, unique=True)),
                ("detected", models.JSONField(default=list)),
                ("warnings", models.JSONField(default=list)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("kind", models.CharField(choices=[("coast", "coast"), ("river", "river")], max_length=10)),
                ("length_km", models.FloatField()),
                (
                    "created_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("files", models.ManyToManyField(related_name="+", to="core.storedfile")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ShoreLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("geometry", django.contrib.gis.db.models.fields.LineStringField(srid=4326)),
                (
                    "layer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="hazard.shorelayer",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Tile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("layer", models.PositiveSmallIntegerField()),
                ("key", models.BigIntegerField()),
                ("envelope", django.contrib.gis.db.models.fields.PolygonField(srid=4326)),
                ("cells", models.BinaryField()),
                (
                    "scenario",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tiles",
                        to="hazard.scenario",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="scenario",
            constraint=models.CheckConstraint(
                condition=models.Q(("archived", True), ("is_active", True), _negated=True),
                name="scenario_archived_is_unused",
            ),
        ),
        migrations.AddConstraint(
            model_name="shorelayer",
            constraint=models.CheckConstraint(
                condition=models.Q(("archived", True), ("is_active", True), _negated=True),
                name="shorelayer_archived_is_unused",
            ),
        ),
        migrations.AddConstraint(
            model_name="tile",
            constraint=models.UniqueConstraint(fields=("scenario", "layer", "key"), name="one_tile_a_place"),
        ),
        never_deleted("hazard_scenario"),
        never_deleted("hazard_shorelayer"),
        append_only("hazard_tile"),
        append_only("hazard_area"),
        append_only("hazard_shoreline"),
    ]
