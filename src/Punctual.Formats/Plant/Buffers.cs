namespace Punctual.Formats;

/// <summary>
/// Each order's safety buffer in seconds: its own, or else the shop's. Both count the time that waits do.
/// </summary>
internal sealed class Buffers(Reading reading)
{
    private decimal? shop;

    public decimal Of(OrderEntry order) => order.Buffer ?? (shop ??= OfShop());

    public void Describe(List<OrderEntry> orders)
    {
        if (orders.Count(order => order.Due is not null && Of(order) > 0) is > 0 and var count)
        {
            reading.Note(
                $"a safety buffer for {Reading.Counted(count, "order")}: being early counts up to its start, "
                    + "and time within it costs half the late rate"
            );
        }
        else if (orders.Exists(order => Of(order) > 0))
        {
            reading.Note("no order with a safety buffer has a due date, so the buffers change nothing");
        }
    }

    private decimal OfShop()
    {
        TableSettings settings = reading.Settings;
        FileException Refusal(string reason) =>
            new(reading.Path, null, $"the setting '{TableSettings.BufferKey}' {reason}");
        if (
            reading.IsDated
            && Array.Exists(settings.Buffer, part => part is { Unit: null, Amount: > 0 })
            && settings.Unit is null
        )
        {
            throw Refusal("needs a unit, as in 4h or 1 day");
        }

        if (settings.BufferIsWorkingTime && reading is { IsDated: true, Calendars.CountsClock: true })
            throw Refusal("is in working time, and waits and rates count clock time; write it in hours or days");
        return settings.Buffer.Sum(part => part.Amount * reading.Seconds(part.Unit ?? reading.Unit));
    }
}
