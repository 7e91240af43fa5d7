using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Punctual.Formats;

/// <summary>The one place where files are read and decoded.</summary>
internal static partial class InputFile
{
    public const long MaxBytes = 256 << 20;

    public static bool HasExtension(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    public static string ReadText(string path, Action<string>? note) => Decode(ReadBytes(path), path, note);

    /// <summary>Reads to the end, so that a pipe works too.</summary>
    public static byte[] ReadBytes(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Directory.Exists(path))
            throw new FileException(path, null, "this is a folder; name a file in it");
        try
        {
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            FileException TooLarge() => new(path, null, $"the file is larger than the limit of {MaxBytes >> 20} MB");
            using var all = new MemoryStream(
                !file.CanSeek ? 0
                : file.Length <= MaxBytes ? (int)file.Length
                : throw TooLarge()
            );
            var block = new byte[1 << 16];
            for (int count; (count = file.Read(block)) > 0; all.Write(block, 0, count))
            {
                if (all.Length + count > MaxBytes)
                    throw TooLarge();
            }

            return all.Length == all.Capacity ? all.GetBuffer() : all.ToArray();
        }
        catch (Exception fault)
            when (fault is (IOException and not FileException) or UnauthorizedAccessException or ArgumentException)
        {
            throw new FileException(
                path,
                null,
                fault switch
                {
                    FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
                    UnauthorizedAccessException => "no permission to read it",
                    _ => fault.Message,
                }
            );
        }
    }

    /// <summary>Whether it is a JSON object that <see cref="Decode"/> would leave as it is.</summary>
    public static bool IsPlainJson(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'{', .., not 0x1A] && !bytes.Contains((byte)0) && Utf8.IsValid(bytes);

    public static string Decode(ReadOnlySpan<byte> bytes, string file, Action<string>? note, string? codePage = null)
    {
        SizeLimits.Check(bytes, file);
        Encoding? encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };
        string text = (encoding ?? Legacy(codePage ?? "1252", file))
            .GetString(bytes)
            .TrimStart('\uFEFF')
            .TrimEnd('\u001A', '\0');
        if (text.Contains('\0', StringComparison.Ordinal) && !Binary().IsMatch(text))
            text = text.Replace("\0", "", StringComparison.Ordinal);
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new FileException(file, null, "this is not a text file");
        if (encoding is null && codePage is null)
        {
            string option = Sheets.HasTableExtension(file) ? ", or give its code page with --encoding" : "";
            note?.Invoke(
                $"{file} is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8{option}"
            );
        }

        return text;
    }

    // Fixed-width exports pad the end of a cell with NULs. Any other control character means that this is no text.
    [GeneratedRegex(@"[\x01-\x08\x0E-\x1F]|\x00[^\x00,;|\t\r\n""]|[\r\n]\x00")]
    private static partial Regex Binary();

    private static Encoding Legacy(string name, string file) =>
        (
            ushort.TryParse(name.Replace("cp", "", StringComparison.OrdinalIgnoreCase), out ushort number)
                ? CodePagesEncodingProvider.Instance.GetEncoding(number)
                : CodePagesEncodingProvider.Instance.GetEncoding(name)
        )
        ?? (
            name.ToUpperInvariant() is "LATIN1" or "LATIN-1" or "ISO-8859-1"
                ? Encoding.Latin1
                : throw new FileException(
                    file,
                    null,
                    $"it is not UTF-8, and '{name}' is no legacy code page such as windows-1250 or shift_jis"
                )
        );
}
