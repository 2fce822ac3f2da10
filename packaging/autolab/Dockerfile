# The image that this lab runs in. Copy the autodriver folder of your Tango checkout beside this file, then:
#     docker build -t heapgrade_image .
FROM debian:12

COPY heapgrade /opt/heapgrade
RUN apt-get update && apt-get install -y --no-install-recommends make procps sudo
RUN make -C /opt/heapgrade CFLAGS=-O1

# Tango starts each job through autodriver, as these users and in these folders.
COPY autodriver /opt/autodriver
RUN make -C /opt/autodriver && install -m 4755 /opt/autodriver/autodriver /usr/bin/autodriver
RUN useradd autolab && useradd autograde
RUN install -d -o autolab -g autolab /home/autolab /home/output && install -d -o autograde -g autograde /home/autograde
WORKDIR /home
