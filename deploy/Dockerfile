# Build it from the repository's root: docker build -f deploy/Dockerfile -t dsampler .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig Directory.Build.props Directory.Packages.props global.json README.md ./
COPY src/ src/
RUN dotnet publish src/Node -c Release -o /app && mkdir /data

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# 1654 is the image's unprivileged user. A number lets Kubernetes check that it is not root.
COPY --from=build --chown=1654 /data /data
USER 1654
WORKDIR /data
# Off loopback, the node starts only once it is given a token.
ENV DSAMPLER_HTTP=0.0.0.0:7420
EXPOSE 7420 7520
ENTRYPOINT ["/app/dsampler"]
CMD ["serve"]
