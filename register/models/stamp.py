from django.db import connection, models


class RegisterStamp(models.Model):
    """Together these rows name the state of the register, so that what is drawn from it can be kept.

    After any write to a building, a result, a designation or the city's revision, a trigger replaces the rows
    that no other transaction holds with a random one. No writer waits, and no set of rows comes back.
    """

    id = models.UUIDField(primary_key=True)

    class Meta:
        app_label = "designations"

    def __str__(self) -> str:
        return self.id.hex

    @classmethod
    def current(cls) -> str:
        with connection.cursor() as cursor:  # plain SQL, since every list and tile asks
            cursor.execute("SELECT id FROM designations_registerstamp ORDER BY id")
            return "".join(stamp.hex for (stamp,) in cursor.fetchall())
