from core.models.job import Job as Job
from core.models.stored_file import StoredFile as StoredFile
from core.models.token import Token as Token
from core.models.user import Firm as Firm
from core.models.user import RecoveryCode as RecoveryCode
from core.models.user import Role as Role
from core.models.user import User as User
