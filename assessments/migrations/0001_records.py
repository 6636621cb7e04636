import django.contrib.postgres.fields
import django.db.models.deletion
import django.db.models.functions.datetime
from django.conf import settings
from django.db import migrations, models

from core.db.sql import append_only


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("buildings", "0001_register"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Assessment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("method", models.CharField(max_length=20)),
                ("rule_version", models.CharField(max_length=20)),
                ("input_hash", models.CharField(max_length=64)),
                ("tsunami", models.CharField(max_length=20)),
                ("seismic", models.CharField(max_length=20)),
                ("refuge", models.CharField(max_length=20)),
                ("created_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("job_id", models.BigIntegerField(null=True)),
                ("record", models.JSONField()),
                (
                    "author",
                    models.ForeignKey(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assessments",
                        to="buildings.building",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="EstimateConfirmation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("fingerprint", models.CharField(max_length=64)),
                ("created_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("note", models.TextField(blank=True)),
                (
                    "assessment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="confirmations",
                        to="assessments.assessment",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Standing",
            fields=[
                ("method", models.CharField(max_length=20)),
                ("rule_version", models.CharField(max_length=20)),
                ("input_hash", models.CharField(max_length=64)),
                ("tsunami", models.CharField(max_length=20)),
                ("seismic", models.CharField(max_length=20)),
                ("refuge", models.CharField(max_length=20)),
                (
                    "building",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="standing",
                        serialize=False,
                        to="buildings.building",
                    ),
                ),
                ("overall", models.CharField(max_length=20)),
                ("depth_m", models.FloatField(null=True)),
                ("depth_coefficient", models.FloatField(null=True)),
                ("ratios", models.JSONField(null=True)),
                ("least_ratio", models.FloatField(null=True)),
                ("required_short_side_m", models.FloatField(null=True)),
                ("capacity", models.IntegerField(null=True)),
                (
                    "missing",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(), default=list, size=None
                    ),
                ),
                ("changed_at", models.DateTimeField()),
                ("building_version", models.PositiveIntegerField()),
                ("city_revision", models.BigIntegerField()),
                (
                    "assessment",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="assessments.assessment",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        append_only("assessments_assessment"),
        append_only("assessments_estimateconfirmation"),
    ]
