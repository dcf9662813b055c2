# Node 22 is the last LTS with an image for arm/v7 as well as arm64 and amd64.
# Another base must be Debian or Ubuntu, with Node, npm and Node's headers under /usr/local.
ARG BASE=node:22-bookworm-slim

FROM ${BASE} AS dependencies
RUN apt-get update && apt-get install --yes --no-install-recommends g++ make python3 tini
WORKDIR /opt/lcdhub
COPY package.json package-lock.json ./
# The base has the headers, so node-gyp need not download them.
RUN npm ci --omit=dev --ignore-scripts \
    && npm_config_nodedir=/usr/local npm rebuild i2c-bus --foreground-scripts

# Packing leaves package.json as the one list of what ships. The stage above has the dependencies already.
FROM ${BASE} AS package
WORKDIR /src
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm pack && tar --extract --file lcdhub-*.tgz --exclude package/node_modules && chmod -R a+rX package

FROM ${BASE}
COPY --from=dependencies /usr/bin/tini /usr/local/bin/tini
COPY --from=dependencies /opt/lcdhub/node_modules /opt/lcdhub/node_modules
COPY --from=package /src/package /opt/lcdhub
# i2c-bus and koffi are optional to npm, which would leave them out without failing the build.
RUN node --eval "for (const name of ['i2c-bus', 'koffi', 'serialport']) require('/opt/lcdhub/node_modules/' + name)" \
    && chmod a+x /opt/lcdhub/dist/server/cli/main.js \
    && ln -s /opt/lcdhub/dist/server/cli/main.js /usr/local/bin/lcdhub \
    && install --directory --owner 1000 --group 1000 /var/lib/lcdhub

# A published port does not reach the container's loopback. Listening beyond it takes a token or `auth: none`.
ENV LCDHUB_HOST=0.0.0.0 LCDHUB_STATE_DIR=/var/lib/lcdhub
# Otherwise each of Node's threads keeps the memory that it has freed, about 5 MB in all.
ENV MALLOC_ARENA_MAX=2
USER 1000:1000
VOLUME /var/lib/lcdhub
EXPOSE 8420
# Alive, not ready: a restart does not cure an unplugged display.
HEALTHCHECK --interval=60s --timeout=15s --start-period=30s CMD ["lcdhub", "health"]
# As process 1, Node would ignore a signal that comes before its handlers are set.
ENTRYPOINT ["tini", "-s", "--", "lcdhub"]
CMD ["serve"]
