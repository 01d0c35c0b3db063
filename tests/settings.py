import atexit
import os
import shutil
import tempfile

# The tests must never touch the data of whoever runs them.
os.environ["WEIGHPOINT_DATA"] = tempfile.mkdtemp(prefix="weighpoint-tests-")
atexit.register(shutil.rmtree, os.environ["WEIGHPOINT_DATA"], ignore_errors=True)
for name in ("WEIGHPOINT_URL", "WEIGHPOINT_SMTP_HOST"):
    os.environ.pop(name, None)

# The tests keep every core busy already, and idle BLAS threads spin. The processes that tests start inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from weighpoint.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would scan the static files again
