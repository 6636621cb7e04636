import django.db.models.deletion
import django.db.models.functions.datetime
from django.conf import settings
from django.db import migrations, models

from core.db.sql import append_only

DRAFTS_LOSE_FILES = """
DROP TRIGGER refuse_loss ON assessments_submissionfile;
CREATE TRIGGER refuse_loss BEFORE UPDATE OR TRUNCATE ON assessments_submissionfile
    FOR EACH STATEMENT EXECUTE FUNCTION takadai_refuse();

CREATE FUNCTION takadai_keep_submission_file() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF OLD.is_source OR (SELECT state FROM assessments_submission WHERE id = OLD.submission_id) <> 'draft' THEN
        RAISE EXCEPTION 'DELETE is refused: only a draft can lose an attachment'
            USING ERRCODE = 'restrict_violation';
    END IF;
    RETURN OLD;
END $$;
CREATE TRIGGER keep BEFORE DELETE ON assessments_submissionfile
    FOR EACH ROW EXECUTE FUNCTION takadai_keep_submission_file();
"""
NO_FILE_IS_LOST = """
DROP FUNCTION takadai_keep_submission_file CASCADE;
DROP TRIGGER refuse_loss ON assessments_submissionfile;
CREATE TRIGGER refuse_loss BEFORE UPDATE OR DELETE OR TRUNCATE ON assessments_submissionfile
    FOR EACH STATEMENT EXECUTE FUNCTION takadai_refuse();
"""


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0005_index_and_compression"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="review",
            name="status",
            field=models.CharField(blank=True, db_default="", max_length=20),
        ),
        migrations.CreateModel(
            name="Acknowledgement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("user_name", models.TextField()),
                ("created_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("warning", models.JSONField()),
                (
                    "submission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="acknowledgements",
                        to="assessments.submission",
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
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="SetAside",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("user_name", models.TextField()),
                ("created_at", models.DateTimeField(db_default=django.db.models.functions.datetime.Now())),
                ("reason", models.TextField()),
                (
                    "submission",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="set_aside",
                        to="assessments.submission",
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
            options={
                "abstract": False,
            },
        ),
        append_only("assessments_acknowledgement"),
        append_only("assessments_setaside"),
        migrations.RunSQL([DRAFTS_LOSE_FILES], NO_FILE_IS_LOST),
    ]
