"""These models keep the app label and the tables of `designations`, whose migrations hold them."""

from register.models.comparison import Comparison as Comparison
from register.models.comparison import ResultChange as ResultChange
from register.models.stamp import RegisterStamp as RegisterStamp
