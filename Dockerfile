FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/ForecastDashboard.App --configuration Release --output /app -p:UseAppHost=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install -d -o "$APP_UID" -m 700 /data
USER $APP_UID
WORKDIR /data
VOLUME /data

# The port is beyond loopback, so the server starts only once sign-in is configured.
ENV Workspace__Folder=/data ASPNETCORE_URLS=http://+:8080 ASPNETCORE_HTTP_PORTS=
EXPOSE 8080
ENTRYPOINT ["dotnet", "/app/forecast-dashboard.dll"]
CMD ["serve"]
