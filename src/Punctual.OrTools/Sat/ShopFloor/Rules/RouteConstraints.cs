namespace Punctual.OrTools.ShopFloor;

/// <summary>A job's operations follow each other within their waits, whole or in transfer lots.</summary>
internal static class RouteConstraints
{
    public static void Add(ShopModel model, Step[] route)
    {
        foreach ((Step step, Step next) in route.Zip(route.Skip(1)))
        {
            Operation operation = step.Operation;
            model.Require(next.Start >= (step.FirstLotDone ?? step.End) + operation.MinWait, step.IsAccepted);
            if (next.LastLotBegins is { } lastLot)
                model.Require(lastLot >= step.Over, step.IsAccepted);
            if (operation.MaxWait is { } most)
                model.Require(next.Start <= step.End + most, step.IsAccepted);
        }
    }
}
