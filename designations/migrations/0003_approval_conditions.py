from django.db import migrations

# Triggers fire in the order of their names, so this one follows `guard`.
CONDITIONS = """
CREATE FUNCTION takadai_guard_approval() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    cited jsonb := (SELECT record FROM assessments_assessment WHERE id = NEW.assessment_id);
    city_managed boolean := (SELECT city_managed FROM buildings_building WHERE id = NEW.building_id);
    in_force text[] := ARRAY(
        SELECT kind FROM designations_paper WHERE building_id = NEW.building_id AND withdrawn_at IS NULL
            AND coalesce(expires_on >= (now() AT TIME ZONE 'Asia/Tokyo')::date, true)
    );
    refusal text;
BEGIN
    IF cited->'estimated' <> '[]' AND NOT EXISTS (
        SELECT FROM assessments_estimateconfirmation JOIN assessments_assessment AS seen ON seen.id = assessment_id
        WHERE seen.building_id = NEW.building_id AND seen.record->'inputs' = cited->'inputs'
    ) THEN
        refusal := 'its estimated inputs confirmed';
    ELSIF NOT (CASE NEW.basis
        WHEN 'agreement' THEN in_force && '{agreement,management_agreement}'
        ELSE 'consent' = ANY(in_force) OR city_managed IS TRUE
    END) THEN
        refusal := 'a consent or an agreement that has not expired';
    ELSIF NEW.basis = 'evacuation_facility' THEN
        IF cited#>>'{site,water_level_m}' IS NULL OR cited#>'{site,water_level_covers}' IS DISTINCT FROM 'true' THEN
            refusal := 'the reference water level';
        ELSIF NOT NEW.in_warning_zone OR city_managed IS NOT FALSE THEN
            refusal := 'a building in a warning zone that the city does not manage';
        ELSIF NOT 'governor_consultation' = ANY(in_force)
            AND EXISTS (SELECT FROM core_citysettings WHERE NOT has_building_official) THEN
            refusal := 'the consultation with the governor';
        END IF;
    END IF;
    IF refusal IS NOT NULL THEN
        RAISE EXCEPTION 'designation % is refused: approval needs %', NEW.id, refusal USING ERRCODE = 'check_violation';
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER guard_approval BEFORE UPDATE ON designations_designation
FOR EACH ROW WHEN (OLD.state = 'proposed' AND NEW.state = 'designated') EXECUTE FUNCTION takadai_guard_approval()
"""


class Migration(migrations.Migration):
    dependencies = [("designations", "0002_guards")]

    operations = [migrations.RunSQL(CONDITIONS, "DROP FUNCTION takadai_guard_approval CASCADE")]
