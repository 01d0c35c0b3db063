FROM python:3.11-slim
ENV PYTHONUNBUFFERED=1 WEIGHPOINT_DATA=/data
WORKDIR /source
COPY . .
# For names in other scripts in PNG charts.
RUN apt-get update && apt-get install -y --no-install-recommends fonts-noto-core fonts-wqy-microhei && rm -rf /var/lib/apt/lists/*
RUN pip install --no-cache-dir -r requirements.txt .
RUN useradd --create-home --uid 10001 weighpoint && install -d -o weighpoint -m 700 /data
USER weighpoint
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=4)"]
CMD ["weighpoint", "serve", "--host", "0.0.0.0", "--port", "8000", "--workers", "4"]
