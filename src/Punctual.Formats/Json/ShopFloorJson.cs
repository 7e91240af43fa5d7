using System.Text.Json;

namespace Punctual.Formats;

/// <summary>The objects of the problem format that describe breaks, resources, needs and materials.</summary>
internal static class ShopFloorJson
{
    private static readonly string[] BreakKeys = ["start", "end", "every"];
    private static readonly string[] PeriodKeys = [.. BreakKeys, "capacity"];
    private static readonly string[] ResourceKeys = ["id", "capacity", "breaks", "periods", "kept"];
    private static readonly string[] NeedKeys = ["resource", "anyOf", "amount"];
    private static readonly string[] MaterialKeys = ["id", "stock", "arrivals"];
    private static readonly string[] ArrivalKeys = ["time", "amount"];
    private static readonly string[] AmountKeys = ["material", "amount"];

    public static BreakPeriod[] ReadBreaks(JsonFields owner) => [.. owner.List("breaks", BreakKeys).Select(ReadBreak)];

    public static Need[] ReadNeeds(JsonFields owner, string key) =>
        owner.Has(key) ? [.. owner.List(key, NeedKeys).Select(ReadNeed)] : [];

    public static MaterialAmount[] ReadAmounts(JsonFields owner, string key) =>
        owner.Has(key) ? [.. owner.List(key, AmountKeys).Select(ReadAmount)] : [];

    public static IEnumerable<Resource> ReadResources(JsonFields root) =>
        root.List("resources", ResourceKeys).Select(ReadResource);

    public static IEnumerable<Material> ReadMaterials(JsonFields root) =>
        root.List("materials", MaterialKeys).Select(ReadMaterial);

    public static void WriteBreak(Utf8JsonWriter writer, BreakPeriod gap)
    {
        writer.WriteNumber("start", gap.Start);
        writer.WriteNumber("end", gap.End);
        writer.WriteIfAny("every", gap.Every);
    }

    public static void WriteNeed(Utf8JsonWriter writer, Need need)
    {
        if (need.AnyOf is [var only])
            writer.WriteString("resource", only);
        else
            writer.WriteUnlessEmpty("anyOf", need.AnyOf);
        if (need.Amount != 1)
            writer.WriteNumber("amount", need.Amount);
    }

    public static void WriteAmount(Utf8JsonWriter writer, MaterialAmount line)
    {
        writer.WriteString("material", line.Material);
        writer.WriteIfAny("amount", line.Amount);
    }

    public static void WriteResource(Utf8JsonWriter writer, Resource resource)
    {
        writer.WriteString("id", resource.Id);
        writer.WriteNumber("capacity", resource.Capacity);
        if (resource.IsKept)
            writer.WriteBoolean("kept", true);
        writer.WriteUnlessEmpty("breaks", resource.Breaks, WriteBreak);
        writer.WriteUnlessEmpty("periods", resource.Periods, static (writer, period) =>
        {
            WriteBreak(writer, new(period.Start, period.End, period.Every));
            writer.WriteNumber("capacity", period.Capacity);
        });
    }

    public static void WriteMaterial(Utf8JsonWriter writer, Material material)
    {
        writer.WriteString("id", material.Id);
        writer.WriteUnlessZero("stock", material.Stock);
        writer.WriteUnlessEmpty("arrivals", material.Arrivals, static (writer, arrival) =>
        {
            writer.WriteNumber("time", arrival.Time);
            writer.WriteIfAny("amount", arrival.Amount);
        });
    }

    private static BreakPeriod ReadBreak(JsonFields fields) =>
        new(
            fields.Whole("start") ?? throw fields.Missing("start"),
            fields.Whole("end") ?? throw fields.Missing("end"),
            fields.Whole("every")
        );

    private static Need ReadNeed(JsonFields fields)
    {
        if (fields.Has("resource") == fields.Has("anyOf"))
            throw fields.Fault("resource", "a need has either 'resource' or 'anyOf'");
        Need need = fields.Text("resource") is { } id ? new(id) : new(fields.Texts("anyOf"));
        return need with { Amount = Count(fields, "amount") ?? 1 };
    }

    private static MaterialAmount ReadAmount(JsonFields fields) =>
        new(
            fields.Text("material") ?? throw fields.Missing("material"),
            fields.Number("amount") ?? throw fields.Missing("amount")
        );

    private static Resource ReadResource(JsonFields fields) =>
        new(fields.Text("id") ?? throw fields.Missing("id"), Capacity(fields))
        {
            Breaks = ReadBreaks(fields),
            Periods = [.. fields.List("periods", PeriodKeys).Select(ReadPeriod)],
            IsKept = fields.Flag("kept"),
        };

    private static CapacityPeriod ReadPeriod(JsonFields fields)
    {
        BreakPeriod times = ReadBreak(fields);
        return new(times.Start, times.End, Capacity(fields), times.Every);
    }

    private static Material ReadMaterial(JsonFields fields) =>
        new(fields.Text("id") ?? throw fields.Missing("id"))
        {
            Stock = fields.Number("stock") ?? 0,
            Arrivals = [.. fields.List("arrivals", ArrivalKeys).Select(ReadArrival)],
        };

    private static Arrival ReadArrival(JsonFields fields) =>
        new(
            fields.Whole("time") ?? throw fields.Missing("time"),
            fields.Number("amount") ?? throw fields.Missing("amount")
        );

    private static int Capacity(JsonFields fields) => Count(fields, "capacity") ?? throw fields.Missing("capacity");

    private static int? Count(JsonFields fields, string key)
    {
        long? count = fields.Whole(key);
        if (count is < int.MinValue or > int.MaxValue)
            throw fields.Fault(key, $"{key} {count} is out of range; it must be 0 to {ProblemValidator.MaxAmount:N0}");
        return (int?)count;
    }
}
