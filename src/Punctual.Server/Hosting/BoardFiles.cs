namespace Punctual.Server;

/// <summary>
/// The board, as built from web/. It is part of this assembly, so no request reaches the file system.
/// </summary>
internal static class BoardFiles
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        Map(routes, "/", "board.html", "text/html");
        Map(routes, "/board.js", "board.js", "text/javascript");
        Map(routes, "/board.css", "board.css", "text/css");
    }

    private static void Map(IEndpointRouteBuilder routes, string path, string name, string type) =>
        routes
            .MapGet(path, () =>
                Results.Stream(typeof(BoardFiles).Assembly.GetManifestResourceStream(name)!, $"{type}; charset=utf-8")
            )
            .ExcludeFromDescription();
}
