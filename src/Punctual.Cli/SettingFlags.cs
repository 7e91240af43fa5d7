using System.CommandLine;
using Punctual.Formats;

namespace Punctual.Cli;

/// <summary>A flag for each setting of the tables.</summary>
internal sealed class SettingFlags
{
    private readonly Dictionary<string, Option<string?>> settings = TableSettings.All.ToDictionary(
        setting => setting.Key,
        setting => new Option<string?>(TableSettings.Flag(setting.Key))
        {
            HelpName = setting.Values,
            Description = $"Tables: {char.ToLowerInvariant(setting.Description[0])}{setting.Description[1..]}",
        }
    );

    public Option[] All => [.. settings.Values];

    /// <summary>Those that are given, by their keys.</summary>
    public Dictionary<string, string> Of(ParseResult line) =>
        settings
            .Where(entry => line.GetValue(entry.Value) is not null)
            .ToDictionary(entry => entry.Key, entry => line.GetValue(entry.Value)!);
}
