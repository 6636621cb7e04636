from designations.models.designation import Basis as Basis
from designations.models.designation import Designation as Designation
from designations.models.designation import State as State
from designations.models.feed import FeedEntry as FeedEntry
from designations.models.paperwork import Paper as Paper
from designations.models.paperwork import Unlocking as Unlocking
from designations.models.review import ChangeReport as ChangeReport
from designations.models.review import Review as Review
