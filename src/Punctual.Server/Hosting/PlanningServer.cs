using System.Net.Sockets;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.OpenApi;
using OpenTelemetry.Metrics;

namespace Punctual.Server;

/// <summary>The server of docs/server.md, from its start to its clean stop.</summary>
internal sealed class PlanningServer(WebApplication app, Database database) : IAsyncDisposable
{
    public string[] Addresses => [.. app.Urls];

    public IServiceProvider Services => app.Services;

    /// <param name="options">How to run.</param>
    /// <param name="input">Tables that become a plant, or update the plant of their name.</param>
    /// <exception cref="StartException">The address or the database cannot be used.</exception>
    public static async Task<PlanningServer> Start(ServerOptions options, Upload? input = null)
    {
        string[] urls = Guards.CheckedUrls(options);
        Database database = await Database.Open(options);
        WebApplication app = Build(options, database, urls);
        try
        {
            if (input is not null)
                await app.Services.GetRequiredService<PlantImport>().Take(input);
            await Listen(app, options);
        }
        catch
        {
            await app.DisposeAsync();
            database.Dispose();
            throw;
        }

        foreach (string address in app.Urls)
            app.Logger.Listening(address);
        return new(app, database);
    }

    /// <summary>Running solves are saved and queued again, and requests under way are answered.</summary>
    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        app.Logger.Stopped();
        await app.DisposeAsync();
        database.Dispose();
    }

    private static async Task Listen(WebApplication app, ServerOptions options)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception fault) when (fault is IOException or SocketException or InvalidOperationException)
        {
            string cause = fault.GetBaseException().Message.TrimEnd('.');
            throw new StartException($"cannot listen on {options.Urls}: {cause}; name another address with --urls");
        }
    }

    // The empty builder reads no file and no variable, so nothing but --urls decides where the server listens.
    private static WebApplication Build(ServerOptions options, Database database, string[] urls)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = "Punctual.Server", ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(urls)
            .ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = options.Limits.UploadBytes);
        if (options.Logs)
            AddLogs(builder.Logging);
        AddWeb(builder.Services, options.Limits);
        builder
            .Services.AddSingleton(options)
            .AddSingleton(database)
            .AddSingleton<IHostLifetime, OwnedLifetime>()
            .AddSingleton<Metrics>()
            .AddSingleton<Blobs>()
            .AddSingleton<Snapshots>()
            .AddSingleton<Scenarios>()
            .AddSingleton<Plants>()
            .AddSingleton<PlantImport>()
            .AddSingleton<FloorLog>()
            .AddSingleton<FloorNews>()
            .AddSingleton<SolveQueue>()
            .AddSingleton<SolveTasks>()
            .AddSingleton<SolveDispatcher>()
            .AddHostedService(services => services.GetRequiredService<SolveDispatcher>());

        WebApplication app = builder.Build();
        app.UseMiddleware<Refusals>().UseMiddleware<Guards>().UseRouting().UseRateLimiter();
        app.MapGet("/health", () => TypedResults.Text("ok"))
            .WithTags("Server")
            .WithSummary("200 once it takes requests");
        app.MapPrometheusScrapingEndpoint();
        app.MapOpenApi("/api/{documentName}.json");
        BoardFiles.Map(app);
        RouteGroupBuilder api = app.Api();
        SolveRoutes.Map(api);
        PlantRoutes.Map(api);
        ScenarioRoutes.Map(api);
        EditRoutes.Map(api);
        PlanRoutes.Map(api);
        PromiseRoutes.Map(api);
        ComparisonRoutes.Map(api);
        FloorRoutes.Map(api);
        return app;
    }

    private static void AddLogs(ILoggingBuilder logging) =>
        logging
            .AddFilter("Microsoft", LogLevel.Warning)
            // A failure to start is told once, in words.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddJsonConsole(json =>
            {
                json.TimestampFormat = "O";
                json.UseUtcTimestamp = true;
            });

    private static void AddWeb(IServiceCollection services, Limits limits)
    {
        services.AddRouting();
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json => Conventions.Strict(json.SerializerOptions));
        services.AddOpenApi("openapi", Describe);
        services
            .AddOpenTelemetry()
            .WithMetrics(metrics =>
                metrics.AddMeter(Metrics.Name, "Microsoft.AspNetCore.Hosting", "System.Runtime").AddPrometheusExporter()
            );
        services.AddRateLimiter(limiter =>
        {
            limiter.AddConcurrencyLimiter(Conventions.HeavyPolicy, heavy =>
            {
                heavy.PermitLimit = limits.HeavyRequests;
                heavy.QueueLimit = limits.WaitingRequests;
            });
            limiter.OnRejected = (rejected, _) =>
                new(
                    Refusals.Write(
                        rejected.HttpContext,
                        StatusCodes.Status429TooManyRequests,
                        $"{limits.WaitingRequests} uploads and questions are waiting already; try again"
                    )
                );
        });

        // Heavy requests keep their threads, and those that poll must not wait for the pool to grow.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + (2 * limits.HeavyRequests)), ports);
    }

    private static void Describe(OpenApiOptions openApi) =>
        openApi.AddDocumentTransformer(
            (document, _, _) =>
            {
                document.Info.Title = "Punctual";
                document.Info.Version = "1";
                document.Components ??= new();
                document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
                {
                    ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
                };
                document.Security =
                [
                    [],
                    new() { [new("token", document)] = [] },
                ];
                return Task.CompletedTask;
            }
        );

    // Whoever started the server stops it. The usual lifetime would take the process's signals.
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
