"""Django's settings. Whatever can be changed comes from the environment; docs/server.md has the table."""

import os
from pathlib import Path
from urllib.parse import urlsplit

from solver.project import languages
from weighpoint import catalogues, environment

DATA_FOLDER = environment.data_folder()
SECRET_KEY = os.environ.get("WEIGHPOINT_SECRET_KEY") or environment.stored_secret_key(DATA_FOLDER)
DEBUG = environment.flag("WEIGHPOINT_DEBUG")
PUBLIC_URL = environment.public_url()
NETWORK_URL = ""  # `weighpoint serve` sets it when colleagues can reach this computer
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *environment.words("WEIGHPOINT_ALLOWED_HOSTS")]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]

INSTALLED_APPS = [
    "elicitation",
    "solver",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
    "axes",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "elicitation.middleware.pooled_connections",
    "csp.middleware.CSPMiddleware",
    "elicitation.middleware.never_stored",
    "elicitation.middleware.experts_language",
    "elicitation.middleware.local_numbers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "elicitation.views.double_clicks.only_once",
    "elicitation.middleware.after_signing_in_again",
    "elicitation.middleware.KnownFailures",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "weighpoint.urls"
WSGI_APPLICATION = "weighpoint.wsgi.application"

# A wheel carries templates, static files, translations and docs inside this package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "elicitation.templatetags.help",
                "elicitation.templatetags.once",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
FORM_RENDERER = "elicitation.forms.fields.Renderer"
MANUAL_FOLDER = _ASSETS  # has README.md and docs/
STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
WHITENOISE_USE_FINDERS = True  # so few files need no collecting
WHITENOISE_MAX_AGE = 0  # revalidated each time, so an upgrade shows at once

_database = environment.database() or {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": DATA_FOLDER / "weighpoint.sqlite3",
}
if _database["ENGINE"].endswith("sqlite3"):
    # A transaction takes the write lock as it begins: upgrading it later fails at once instead of waiting.
    _pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"
    _pragmas += "; PRAGMA cache_size=-32000"  # kB at most, so that an import's indexes stay in memory
    _pragmas += "; PRAGMA temp_store=MEMORY"  # or each of an import's statements keeps its journal in a file
    _database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": _pragmas}
DATABASES = {"default": _database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
PAGE_CONNECTIONS = 0  # `weighpoint serve` sets it; without it, each thread has a connection of its own
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend", "QUEUES": []}}  # an empty list allows any
HAS_WORKER = environment.flag("WEIGHPOINT_HAS_WORKER")  # `weighpoint serve` sets it; without one, requests do the work
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATA_UPLOAD_MAX_NUMBER_FILES = 500  # the upload form has a lower limit, with a message of its own
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # a preview has a control for each column, word and faulty cell
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 1024**2  # pasted tables; files have their own limit

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "projects"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25  # hours
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "elicitation/accounts/locked.html"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
# Links carry their secret in the path. "no-referrer" would also blank the Origin that CSRF checks need.
SECURE_REFERRER_POLICY = "strict-origin"
if PUBLIC_URL.startswith("https:"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

EMAIL_BACKEND = "elicitation.panel.smtp.Backend"
EMAIL_HOST = os.environ.get("WEIGHPOINT_SMTP_HOST", "")
EMAIL_PORT = environment.whole_number("WEIGHPOINT_SMTP_PORT", 587)
EMAIL_HOST_USER = os.environ.get("WEIGHPOINT_SMTP_USER", "")
EMAIL_HOST_PASSWORD = os.environ.get("WEIGHPOINT_SMTP_PASSWORD", "")
_security = environment.choice("WEIGHPOINT_SMTP_SECURITY", ("starttls", "tls", "none"))
EMAIL_USE_TLS, EMAIL_USE_SSL = _security == "starttls", _security == "tls"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = environment.sender()

LANGUAGE_CODE = "en-gb"
LANGUAGES = [(code, language.name) for code, language in languages.LANGUAGES.items() if language != languages.ENGLISH]
LANGUAGES.append((LANGUAGE_CODE, languages.ENGLISH.name))
LOCALE_PATHS = [catalogues.compiled(_ASSETS / "locale", DATA_FOLDER / "compiled-translations")]
TIME_ZONE = environment.time_zone()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"redacted": {"()": "weighpoint.logs.RedactingFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "redacted"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        **{name: {"handlers": [], "propagate": True} for name in ("django", "django.server", "gunicorn.access")},
        "gunicorn.error": {"handlers": [], "propagate": True, "level": "WARNING"},
        "waitress.queue": {"level": "ERROR"},
    },
}
