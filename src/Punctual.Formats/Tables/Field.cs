using System.Runtime.CompilerServices;

namespace Punctual.Formats;

/// <summary>What a column's cells hold.</summary>
internal enum Content
{
    Name,
    Number,

    /// <summary>A length of time.</summary>
    Length,

    /// <summary>Money for a length of time.</summary>
    Rate,

    /// <summary>A date, or a time from the plan's start.</summary>
    Moment,
}

/// <summary>Something that a column may mean. Each field is equal only to itself.</summary>
/// <param name="Name">As a mapping file names it.</param>
/// <param name="Content">What its cells hold.</param>
/// <param name="Usual">The keys of its usual headings, likeliest first.</param>
internal sealed record Field(string Name, Content Content, string[] Usual)
{
    /// <summary>
    /// So many usual headings of an actual time say that it is one. The rest are a plain start or end.
    /// </summary>
    public const int ActualNames = 8;

    private const string Machines =
        "machine machines machineid machinename machineno resource resourceid resourcename workstation station "
        + "equipment maschine arbeitsplatz ressource maquina";

    private const string Eligible =
        "allowedmachines allowedmachine allowed eligiblemachines eligiblemachine eligible possiblemachines "
        + "permittedmachines qualifiedmachines capablemachines compatiblemachines candidatemachines allowedlines "
        + "allowedresources eligibleresources requiredmachine assignedmachine onlyon";

    public static readonly Field Order = Of(
        "order",
        Content.Name,
        "order orderid orderno ordernumber ordernr job jobid jobno jobnumber workorder productionorder salesorder "
            + "ordername jobname wo auftrag auftragsnummer auftragsnr commande ordre pedido id"
    );
    public static readonly Field Product = Of(
        "product",
        Content.Name,
        "product productid productcode productno item itemid itemno itemcode itemnumber part partid partno "
            + "partnumber sku article material routing productname partname itemname "
            + "produkt artikel artikelnummer produit producto"
    );
    public static readonly Field Version = Of(
        "version",
        Content.Name,
        "routeversion routingversion productionversion route routeid routeno routing routingid routingno version "
            + "variant routevariant processplan recipe fertigungsversion variante"
    );
    public static readonly Field IsDefault = Of("default", Content.Name, "default isdefault defaultversion");
    public static readonly Field Quantity = Of(
        "quantity",
        Content.Number,
        "quantity qty orderquantity orderqty pieces units lotsize batchsize menge stuckzahl anzahl quantite cantidad"
    );
    public static readonly Field MaxLot = Of(
        "maxLot",
        Content.Number,
        "maxlot maxlotsize maximumlot maximumlotsize largestlot largestlotsize lotsizemax maxlotquantity maxlotqty "
            + "maxbatch maxbatchsize maximumbatchsize"
    );
    public static readonly Field Release = Of(
        "release",
        Content.Moment,
        "release releasedate released releasetime earlieststart earlieststartdate ready readydate readytime "
            + "availablefrom notbefore arrival startdate start freigabe"
    );
    public static readonly Field Due = Of(
        "due",
        Content.Moment,
        "due duedate dueby dueon duetime deliverydate delivery promisedate promised requireddate needby shipdate "
            + "termin liefertermin fallig echeance fechaentrega"
    );
    public static readonly Field Deadline = Of(
        "deadline",
        Content.Moment,
        "deadline harddeadline latestend latestfinish"
    );
    public static readonly Field Earliness = Of(
        "earliness",
        Content.Rate,
        "earliness earlycost earlinesscost earlinessrate earlyrate earlinesspenalty earlypenalty earlinessweight "
            + "holdingcost early"
    );
    public static readonly Field Tardiness = Of(
        "tardiness",
        Content.Rate,
        "tardiness latecost tardinesscost latenesscost tardinessrate laterate tardinesspenalty latepenalty "
            + "tardinessweight delaycost penalty late"
    );
    public static readonly Field Priority = Of(
        "priority",
        Content.Name,
        "priority prio orderpriority jobpriority prioritylevel priorityclass urgency rank prioritat priorite prioridad"
    );
    public static readonly Field Buffer = Of(
        "buffer",
        Content.Length,
        "buffer safetybuffer buffertime timebuffer safetytime safetyleadtime deliverybuffer puffer sicherheitszeit"
    );
    public static readonly Field LateFee = Of("lateFee", Content.Number, "latefee");
    public static readonly Field RejectionCost = Of(
        "rejectionCost",
        Content.Number,
        "rejectioncost rejectcost declinecost"
    );
    public static readonly Field After = Of(
        "after",
        Content.Name,
        "after afterorder afterorders predecessor predecessors dependson waitsfor predecessororder afterstep "
            + "previousstep previousoperation predecessorstep predecessoroperation vorganger"
    );
    public static readonly Field Before = Of(
        "before",
        Content.Name,
        "before successor successors nextstep nextoperation successorstep successororder nachfolger"
    );
    public static readonly Field Step = Of(
        "step",
        Content.Name,
        "step stepno stepnumber sequence seq sequenceno operationno operationnumber opno opseq operationid position "
            + "operation op schritt vorgang arbeitsgang etape paso"
    );
    public static readonly Field Index = Of("index", Content.Number, "index");
    public static readonly Field Machine = Of("machine", Content.Name, Machines);
    public static readonly Field Allowed = Of("allowedMachines", Content.Name, $"{Eligible} {Machines}");
    public static readonly Field Preferred = Of(
        "preferredMachines",
        Content.Name,
        "preferredmachine preferredmachines preferred preferredresource preferredline"
    );
    public static readonly Field Centre = Of(
        "workCentre",
        Content.Name,
        "workcentre workcenter workcentreid workcenterid machinegroup resourcegroup group wc maschinengruppe gruppe "
            + "centre center"
    );
    public static readonly Field Count = Of(
        "count",
        Content.Number,
        "count machinecount numberofmachines noofmachines quantity qty anzahl"
    );
    public static readonly Field MachineCount = Of(
        "count",
        Content.Number,
        "machinecount numberofmachines noofmachines count"
    );
    public static readonly Field InitialFamily = Of(
        "initialFamily",
        Content.Name,
        "initialfamily currentfamily initialsetup currentsetup initialstate startfamily family"
    );
    public static readonly Field Duration = Of(
        "duration",
        Content.Length,
        "duration processingtime processtime operationtime time minutes hours dauer bearbeitungszeit zeit duree "
            + "duracion"
    );
    public static readonly Field Fixed = Of(
        "fixedTime",
        Content.Length,
        "fixedtime fixed fixedduration setuptime setup timeperorder timeperbatch timeperlot rustzeit"
    );

    /// <summary>Also the heading of any duration or run time that says "per piece" or the like.</summary>
    public static readonly Field PerUnit = Of(
        "timePerUnit",
        Content.Length,
        "timeperunit unittime perunit piecetime cycletime cycle stuckzeit"
    );

    /// <summary>
    /// For each piece where orders have quantities and routes are by product; else for the whole order.
    /// </summary>
    public static readonly Field RunTime = Of("runTime", Content.Length, "runtime run");

    /// <summary>Also any heading such as "Pieces per hour".</summary>
    public static readonly Field Speed = Of(
        "speed",
        Content.Number,
        "speed linespeed machinespeed runspeed runrate productionrate outputrate throughput geschwindigkeit"
    );
    public static readonly Field PiecesPerCycle = Of(
        "piecesPerCycle",
        Content.Number,
        "piecespercycle partspercycle unitspercycle pcspercycle pcscycle quantitypercycle qtypercycle cavities "
            + "cavity numberofcavities piecespershot partspershot piecesperstroke"
    );
    public static readonly Field BaseQuantity = Of(
        "baseQuantity",
        Content.Number,
        "basequantity baseqty referencequantity perquantity perqty basismenge"
    );
    public static readonly Field TimeBasis = Of(
        "basis",
        Content.Name,
        "basis timebasis timebase runbasis ratebasis durationbasis timeper per"
    );
    public static readonly Field Efficiency = Of(
        "efficiency",
        Content.Number,
        "efficiency machineefficiency timeefficiency efficiencyfactor oee speedfactor leistungsgrad zeitgrad"
    );
    public static readonly Field Yield = Of("yield", Content.Number, "yield stepyield yieldrate ausbeute");
    public static readonly Field Scrap = Of("scrap", Content.Number, "scrap scraprate scrapfactor ausschuss");
    public static readonly Field Family = Of(
        "family",
        Content.Name,
        "family setupfamily productfamily setupgroup changeovergroup familie famille"
    );
    public static readonly Field Wait = Of(
        "wait",
        Content.Length,
        "waitafter wait minwait waittime waitingtime dryingtime coolingtime transfertime movetime liegezeit"
    );
    public static readonly Field Cost = Of("cost", Content.Number, "cost setupcost changeovercost kosten cout");
    public static readonly Field Unit = Of("unit", Content.Name, "timeunit unit units uom einheit");
    public static readonly Field Attribute = Of("attribute", Content.Name, "attribute characteristic merkmal");
    public static readonly Field FromFamily = Of("from", Content.Name, "from fromfamily fromproduct previous von de");
    public static readonly Field ToFamily = Of("to", Content.Name, "to tofamily toproduct next nach vers");
    public static readonly Field SetupTime = Of(
        "time",
        Content.Length,
        "time setuptime changeovertime changeover duration minutes hours rustzeit zeit dauer"
    );
    public static readonly Field Days = Of(
        "days",
        Content.Name,
        "days day weekday weekdays dayofweek tage tag wochentag jour jours dia"
    );
    public static readonly Field Date = Of("date", Content.Moment, "date dates holiday holidays datum fecha");
    public static readonly Field From = Of(
        "from",
        Content.Moment,
        "from start starttime startdate shiftstart begin open opens von beginn debut desde "
            + "workfrom workstart fromtime timefrom"
    );
    public static readonly Field To = Of(
        "to",
        Content.Moment,
        "to end endtime enddate shiftend until finish close closes bis ende fin hasta "
            + "workto workuntil workend totime timeto"
    );
    public static readonly Field Pinned = Of("pinned", Content.Name, "pinned pin");
    public static readonly Field Setting = Of("setting", Content.Name, "setting option");
    public static readonly Field Value = Of("value", Content.Name, "value");

    public static readonly Field Break = Of(
        "break",
        Content.Name,
        "breakstart breakfrom break breaks breaktime lunch pause"
    );
    public static readonly Field BreakEnd = Of("breakEnd", Content.Name, "breakend breakto breakuntil");
    public static readonly Field Worked = Of(
        "worked",
        Content.Name,
        "worked available isavailable availability working isworking isworkingday active enabled verfugbar"
    );
    public static readonly Field Calendar = Of(
        "calendar",
        Content.Name,
        "calendar calendars calendarname calendarid shiftcalendar shiftmodel shiftpattern kalender schichtmodell"
    );
    public static readonly Field Pausable = Of("pausable", Content.Name, "pausable interruptible unterbrechbar");

    public static readonly Field Needs = Of(
        "needs",
        Content.Name,
        "needs skill skills requiredskill requiredskills operators crew crewsize workers"
    );
    public static readonly Field SetupNeeds = Of("setupNeeds", Content.Name, "setupneeds changeoverneeds setupcrew");
    public static readonly Field BatchCapacity = Of("batchCapacity", Content.Number, "batchcapacity");
    public static readonly Field MaxWait = Of("maxWait", Content.Length, "maxwait maximumwait maxwaittime longestwait");
    public static readonly Field Transfer = Of(
        "transferQuantity",
        Content.Number,
        "transferquantity transferqty transferbatch transferlot sendahead"
    );

    public static readonly Field Resource = Of(
        "resource",
        Content.Name,
        "resource person employee worker operator tool resourceid resourcename name"
    );
    public static readonly Field Kind = Of("kind", Content.Name, "kind type resourcetype");
    public static readonly Field Headcount = Of(
        "count",
        Content.Number,
        "count headcount capacity quantity qty anzahl"
    );
    public static readonly Field Skills = Of("skills", Content.Name, "skills skill qualifications qualification");
    public static readonly Field Material = Of("material", Content.Name, "component material komponente");
    public static readonly Field Stock = Of("quantity", Content.Number, "quantity qty stock onhand amount menge");
    public static readonly Field Arrival = Of(
        "date",
        Content.Moment,
        "date arrival arrivaldate arrives delivery deliverydate availablefrom eta due duedate datum liefertermin"
    );
    public static readonly Field Usage = Of(
        "quantityPerUnit",
        Content.Number,
        "quantityperunit quantityperpiece qtyperunit qtyperpiece quantityper qtyper quantity qty menge"
    );
    public static readonly Field Status = Of("status", Content.Name, "status state");
    public static readonly Field ActualStart = Of(
        "actualStart",
        Content.Moment,
        "actualstart actualstartdate actualstarttime startactual started startedat iststart istbeginn "
            + "start startdate starttime begin beginn"
    );
    public static readonly Field ActualEnd = Of(
        "actualEnd",
        Content.Moment,
        "actualend actualenddate actualendtime actualfinish endactual finished finishedat istende "
            + "end enddate endtime finish ende"
    );
    public static readonly Field QuantityDone = Of(
        "quantityDone",
        Content.Number,
        "quantitydone qtydone piecesdone donequantity doneqty quantitycompleted completedquantity completedqty "
            + "qtycompleted goodquantity goodqty gutmenge istmenge"
    );
    public static readonly Field Remaining = Of(
        "remainingTime",
        Content.Length,
        "remainingtime timeremaining remainingduration timeleft remaining restzeit"
    );
    public static readonly Field Crew = Of("resources", Content.Name, "resources");

    public bool Equals(Field? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    private static Field Of(string name, Content content, string usual) => new(name, content, usual.Split(' '));
}
