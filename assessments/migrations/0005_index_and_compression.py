from django.db import migrations, models

# Compressing a record with the default, pglz, takes longer than judging the building.
COMPRESS = """
DO $$ BEGIN
    ALTER TABLE assessments_assessment ALTER record SET COMPRESSION lz4;
EXCEPTION WHEN feature_not_supported THEN
    RAISE NOTICE 'This PostgreSQL was built without lz4';
END $$
"""


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0004_studies"),
        ("buildings", "0003_outlines"),
    ]

    operations = [
        migrations.RunSQL(
            COMPRESS, "ALTER TABLE assessments_assessment ALTER record SET COMPRESSION default"
        ),
        migrations.AddIndex(
            model_name="standing",
            index=models.Index(fields=["overall", "building"], name="standing_by_overall"),
        ),
    ]
