using System.Collections.Immutable;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.OpenApi;

namespace Punctual.Server;

/// <summary>A file's name is only a label: nothing is ever opened by it.</summary>
internal sealed record NamedFile(string Name, byte[] Bytes);

/// <summary>A plant's files, from a form or from the command line.</summary>
internal sealed record Upload(string Name, NamedFile[] Files, string? Mapping)
{
    public const string FormType = "multipart/form-data";

    /// <summary>They override the mapping's, as flags do.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>The time from which to plan, and at which any table of progress holds.</summary>
    public string? Now { get; init; }

    public static OpenApiSchema Schema() =>
        new()
        {
            Type = JsonSchemaType.Object,
            Required = new HashSet<string> { "files" },
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["files"] = new OpenApiSchema
                {
                    Type = JsonSchemaType.Array,
                    Items = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" },
                },
                ["mapping"] = new OpenApiSchema { Type = JsonSchemaType.String },
                ["name"] = new OpenApiSchema { Type = JsonSchemaType.String },
                ["now"] = new OpenApiSchema { Type = JsonSchemaType.String },
            },
        };

    public static async Task<Upload> From(HttpRequest request, Limits limits)
    {
        IFormCollection form = await ReadForm(request, limits);
        if (form.Keys.FirstOrDefault(key => key is not ("name" or "mapping" or "now")) is { } unknown)
        {
            throw RefusalException.Bad(
                $"unknown field '{unknown}'; besides files, the form takes name, mapping and now"
            );
        }

        if (form.Files.Count > limits.Files)
            throw new RefusalException(StatusCodes.Status413PayloadTooLarge, $"there are over {limits.Files} files");

        string? mapping = form["mapping"].ToString() is { Length: > 0 } text ? text : null;
        List<NamedFile> files = [];
        foreach (IFormFile part in form.Files)
        {
            var bytes = new byte[part.Length];
            await using Stream stream = part.OpenReadStream();
            await stream.ReadExactlyAsync(bytes);
            string name = Conventions.Name(part.FileName.Split('/', '\\')[^1], "each file");
            if (part.Name == "mapping" || name.Equals(Formats.Mapping.UsualName, StringComparison.OrdinalIgnoreCase))
                mapping ??= InputFile.Decode(bytes, name, null);
            else if (files.Exists(file => file.Name == name))
                throw RefusalException.Bad($"two files are named {name}");
            else
                files.Add(new(name, bytes));
        }

        if (files.Count == 0)
            throw RefusalException.Bad("the form holds no file");
        string title =
            form["name"].ToString() is { Length: > 0 } given ? given
            : files is [var only] && Path.GetFileNameWithoutExtension(only.Name) is { Length: > 0 } stem ? stem
            : "Plant";
        return new(
            Conventions.Name(title, "the plant"),
            [.. files.OrderBy(file => file.Name, StringComparer.Ordinal)],
            mapping
        )
        {
            Now = form["now"].ToString().Trim() is { Length: > 0 } now ? now : null,
        };
    }

    private static async Task<IFormCollection> ReadForm(HttpRequest request, Limits limits)
    {
        if (!request.HasFormContentType)
            throw new RefusalException(StatusCodes.Status415UnsupportedMediaType, $"send the files as {FormType}");
        try
        {
            // In memory, so that a kill leaves no temporary file.
            return await request.ReadFormAsync(new FormOptions { MemoryBufferThreshold = limits.UploadBytes });
        }
        catch (Exception fault) when (fault is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw RefusalException.Bad($"the form cannot be read: {fault.Message}");
        }
    }
}
