# One image for the subgraph and the gateway: a container's command says which it is.
ARG NODE_VERSION=22

# The full image has git and a compiler, for packages that need them to install.
FROM node:${NODE_VERSION} AS packages
WORKDIR /app
# A package from a tarball must have that tarball in this folder.
COPY package.json package-lock.json *.tgz ./
RUN npm ci --omit=dev --no-audit --no-fund

FROM node:${NODE_VERSION}-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=packages /app/node_modules node_modules
COPY --chown=node . .
USER node
EXPOSE 4000
HEALTHCHECK --interval=10s --timeout=10s --start-period=2m \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 4000}/ready`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
# Not through npx, so that SIGTERM reaches the server and open requests can finish.
ENTRYPOINT ["node_modules/.bin/subgraph-kit"]
