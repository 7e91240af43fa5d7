using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Punctual.Bench;

internal static class Host
{
    /// <summary>What figures depend on: the processor, its vectors and the runtime.</summary>
    public static string Description =>
        $"{Field("model name") ?? RuntimeInformation.ProcessArchitecture.ToString()}"
        + $"{(Field("cpu family") is { } family ? $" (family {family})" : "")} with "
        + $"{(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128)}-bit "
        + $"vectors, on {RuntimeInformation.FrameworkDescription}";

    private static string? Field(string name) =>
        File.Exists("/proc/cpuinfo")
            ? File.ReadLines("/proc/cpuinfo")
                .FirstOrDefault(line => line.StartsWith(name, StringComparison.Ordinal))
                ?.Split(':')[1]
                .Trim()
            : null;
}
