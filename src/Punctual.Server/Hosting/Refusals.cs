using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Logging;

namespace Punctual.Server;

/// <summary>A request that cannot be done, and why.</summary>
internal sealed class RefusalException(int status, string cause) : Exception(cause)
{
    public int Status => status;

    public static RefusalException Bad(string cause) => new(StatusCodes.Status400BadRequest, cause);

    public static RefusalException Missing(string cause) => new(StatusCodes.Status404NotFound, cause);

    public static RefusalException Conflict(string cause) => new(StatusCodes.Status409Conflict, cause);
}

/// <summary>Answers every failure with problem details that name its cause.</summary>
internal sealed class Refusals(RequestDelegate next, ServerOptions options, ILogger<Refusals> logger)
{
    private const string SecondsUntilRetry = "2";

    public static Task Write(HttpContext context, int status, string cause, string[]? faults = null)
    {
        if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
            context.Response.Headers.RetryAfter = SecondsUntilRetry;
        var details = new ProblemDetails { Status = status, Detail = cause };
        if (faults is not null)
            details.Extensions["faults"] = faults;
        return TypedResults.Problem(details).ExecuteAsync(context);
    }

    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            if (context.Request.ContentLength > options.Limits.UploadBytes)
                throw new BadHttpRequestException("", StatusCodes.Status413PayloadTooLarge);
            await next(context);
            if (
                context.Response is { HasStarted: false, StatusCode: >= StatusCodes.Status400BadRequest and var status }
            )
            {
                await Write(context, status, Unexplained(context.Request, status));
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to tell.
        }
        catch (Exception fault) when (!context.Response.HasStarted)
        {
            (int status, string cause) = Describe(fault);
            if (status >= StatusCodes.Status500InternalServerError)
                logger.RequestFailed(fault, context.Request.Method, context.Request.Path);
            string[]? faults = (fault as FileException)?.Faults.Select(one => one.Message).ToArray();
            await Write(context, status, cause, faults);
        }
    }

    private static string Unexplained(HttpRequest request, int status) =>
        status switch
        {
            StatusCodes.Status404NotFound => $"there is no route {request.Path}; /api/openapi.json lists them",
            StatusCodes.Status405MethodNotAllowed => $"{request.Path} does not take {request.Method}",
            StatusCodes.Status415UnsupportedMediaType => $"{request.Path} does not take '{request.ContentType}'",
            _ => "the request cannot be read",
        };

    private (int Status, string Cause) Describe(Exception fault) =>
        fault switch
        {
            RefusalException refusal => (refusal.Status, refusal.Message),
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } request => (
                request.StatusCode,
                $"the request is larger than the limit of {options.Limits.UploadBytes >> 20} MB"
            ),
            BadHttpRequestException { InnerException: JsonException json } request => (
                request.StatusCode,
                $"the body is wrong at {json.Path}: {json.Message}"
            ),
            BadHttpRequestException request => (request.StatusCode, request.Message),
            FileException file => (StatusCodes.Status400BadRequest, file.Faults[0].Message),
            InvalidProblemException problem => (StatusCodes.Status400BadRequest, problem.Reason),
            InvalidOptionsException or OverflowException => (StatusCodes.Status400BadRequest, fault.Message),
            _ when Database.IsOutage(fault) => (
                StatusCodes.Status503ServiceUnavailable,
                "the database does not answer; try again"
            ),
            _ => (StatusCodes.Status500InternalServerError, "the server failed; its log has the cause"),
        };
}
