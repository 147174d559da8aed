"""What the words in headers mean, in English, Russian, German, French and Spanish.

Words are written without accents. One that ends in * stands for all that begin so.
"""

from enum import Flag, auto


class Word(Flag):
    ORDER = auto()
    DELIVERY = auto()
    PICKUP = auto()
    CUSTOMER = auto()
    VEHICLE = auto()
    DRIVER = auto()
    DEPOT = auto()
    ID = auto()
    PLATE = auto()
    NAME = auto()
    KIND = auto()
    LAT = auto()
    LON = auto()
    X = auto()
    Y = auto()
    PLACE = auto()
    TIME = auto()
    DATE = auto()
    WINDOW = auto()
    START = auto()
    END = auto()
    NOT = auto()
    ARRIVAL = auto()
    SERVICE = auto()
    LOADING = auto()
    DURATION = auto()
    SHIFT = auto()
    BREAK = auto()
    DEMAND = auto()
    CAPACITY = auto()
    WEIGHT = auto()
    VOLUME = auto()
    QUANTITY = auto()
    SIZE = auto()
    MAX = auto()
    MIN = auto()
    DISTANCE = auto()
    SPEED = auto()
    FACTOR = auto()
    DRIVING = auto()
    COST = auto()
    FIXED = auto()
    PER = auto()
    PRIORITY = auto()
    SKILL = auto()
    CONDITION = auto()
    """Something special about goods or a place, such as cooling."""
    ASSIGNED = auto()
    ROUTE = auto()
    SEQUENCE = auto()
    RETURN = auto()
    RELOAD = auto()
    STATUS = auto()
    AVAILABLE = auto()
    CANCELLED = auto()
    ORIGIN = auto()
    REMARK = auto()
    """Makes a column a note, whatever it holds: an address, a price or a past event."""
    FILLER = auto()


LEXICON = {
    Word.ORDER: "order orders job jobs stop stops task tasks shipment shipments consignment visit "
    "visits node drops ticket booking waybill awb tracking package auftrag auftrage "
    "bestellung sendung stopp stopps halt lieferschein commande commandes arret arrets envoi "
    "mission visite pedido pedidos orden envio parada paradas visita albaran заказ* заявк* точк* "
    "точек накладн* остановк* остановок отправлени*",
    Word.DELIVERY: "delivery deliveries deliver del drop dropoff destination dest ship liefer "
    "lieferung anlieferung anliefer zustell zustellung ziel livraison livrer entrega entregar "
    "destino доставк* доставит*",
    Word.PICKUP: "pickup pick collection collect abholung abhol collecte enlevement ramassage "
    "recogida забор* вывоз* сбор сбора",
    Word.CUSTOMER: "customer cust client recipient consignee receiver company store shop site "
    "account kunde kunden empfanger firma filiale destinataire societe magasin cliente "
    "destinatario empresa tienda клиент* получател* заказчик* контрагент* магазин*",
    Word.VEHICLE: "vehicle vehicles veh van vans truck trucks lorry car fleet fahrzeug fahrzeuge "
    "lkw kfz wagen vehicule vehicules camion camiones camionnette vehiculo vehiculos furgoneta "
    "машин* автомобил* авто тс транспорт* грузовик*",
    Word.DRIVER: "driver drivers courier rider technician fahrer chauffeur conducteur livreur "
    "conductor chofer repartidor водител* курьер*",
    Word.DEPOT: "depot warehouse base home hub garage yard lager betriebshof entrepot deposito "
    "almacen склад* депо база базы гараж*",
    Word.ID: "id ids no nr num number ref reference code key identifier idx uid nummer kennung "
    "referenz numero n identifiant codigo referencia identificador nro ид номер* код",
    Word.PLATE: "plate registration reg rego licence license kennzeichen immatriculation plaque "
    "matricula placa госномер гос",
    Word.NAME: "name title label bezeichnung nom libelle nombre наименование название имя фио",
    Word.KIND: "type kind action activity operation typ art tipo тип вид",
    Word.LAT: "lat latitude breitengrad breite latitud широт*",
    Word.LON: "lon lng long longitude langengrad laengengrad lange longitud долгот*",
    Word.X: "x xcoord",
    Word.Y: "y ycoord",
    Word.PLACE: "coordinates coordinate coord coords gps geo geolocation geocode location loc "
    "position pos point wgs geometry wkt koordinaten koordinate standort geographische coordonnees "
    "coordonnee coordenadas coordenada ubicacion координат* местоположени*",
    Word.TIME: "time times hour hours hourly timing clock zeit zeiten uhrzeit heure heures temps "
    "tps hora horas tiempo врем* час часа часы часов",
    Word.DATE: "date day datum tag jour fecha dia дата даты день",
    Word.WINDOW: "window windows tw slot timeslot timeframe interval appointment fenster "
    "creneau plage fenetre horaire horaires ventana franja horario horaria окн* интервал* слот",
    Word.START: "start starts starting from begin beginning earliest early open opens opening "
    "after "
    "ready departure von ab beginn anfang fruhestens fruheste fruhester fruehestens offnung debut "
    "apres tot ouverture depart partir desde inicio inicial apertura despues temprano salida "
    "с от начал* ранн* после открыти* старт*",
    Word.END: "end ends ending to until till latest late close closes closing due by before "
    "deadline finish cutoff bis ende spatestens spateste spatester spaetestens frist schluss fin "
    "avant tard limite fermeture jusqu hasta final cierre antes tarde до по конец конца "
    "окончани* поздн* закрыти* срок* финиш* краин*",
    Word.NOT: "not non nicht pas не",
    Word.ARRIVAL: "arrival arrive ankunft arrivee llegada прибыти* приезд*",
    Word.SERVICE: "service servicing unloading unload offloading handling dwell onsite entlade "
    "entladung ablade stand aufenthalt bedien dechargement intervention servicio descarga "
    "atencion обслуживани* разгрузк* выгрузк* стоянк*",
    Word.LOADING: "loading belade beladung lade chargement погрузк* загрузк*",
    Word.DURATION: "duration dur dauer duree duracion длительност* продолжительност*",
    Word.SHIFT: "shift work working duty schicht arbeit dienst travail poste turno jornada trabajo "
    "laboral смен* работ* рабоч* график*",
    Word.BREAK: "break breaks lunch rest meal pause mittag dejeuner repos descanso pausa almuerzo "
    "comida перерыв* обед*",
    Word.DEMAND: "demand demands load goods cargo ware bedarf ladung nachfrage demande charge "
    "demanda carga спрос "
    "груз груза потребност*",
    Word.CAPACITY: "capacity cap payload spaces kapazitat kapazitaet nutzlast zuladung "
    "stellplatze platze capacite utile capacidad util вместимост* грузоподъемност*",
    Word.WEIGHT: "weight wt wgt mass gewicht masse poids peso вес веса масса массы",
    Word.VOLUME: "volume vol cube cubic cubage volumen объем* обьем*",
    Word.QUANTITY: "quantity qty count amount menge anzahl quantite qte nb cantidad cant "
    "количеств* кол во",
    Word.SIZE: "size length width height grosse hohe taille hauteur largeur longueur tamano "
    "altura размер* длина ширина высота габарит*",
    Word.MAX: "range reichweite autonomie autonomia max maximum maximal maximale maximales maxi "
    "limit maximas maximos maximaler maximaux hochst zulassiges maxima maximo "
    "макс* лимит* предел*",
    Word.MIN: "min minimum",
    Word.DISTANCE: "distance dist range km kms mile miles mileage kilometres kilometers entfernung "
    "kilometre kilometer kilometro kilometros mi meile meilen milla millas "
    "strecke reichweite autonomie distancia autonomia расстояни* пробег* км",
    Word.SPEED: "speed kmh kph mph velocity geschwindigkeit vitesse velocidad скорост*",
    Word.FACTOR: "factor multiplier coefficient faktor facteur коэф* множител*",
    Word.DRIVING: "driving drive travel lenk fahr conduite conduccion вождени* движени*",
    Word.COST: "cost costs rate wage fee kosten lohn cout tarif coste costo tarifa стоимост* "
    "затрат* тариф* ставк*",
    Word.FIXED: "fixed fix startup setup daily usage fixe fijo фиксир* постоянн*",
    Word.PER: "per hourly pro par por за",
    Word.PRIORITY: "priority prio urgency importance prioritat prioritaet dringlichkeit priorite "
    "urgence prioridad приоритет* срочност* важност*",
    Word.SKILL: "skill skills features feature capabilities capability qualifications equipment "
    "specialty speciality requirements requirement fahigkeiten qualifikation ausstattung "
    "anforderungen competences competence equipement habilidades requisitos "
    "навык* требовани* оборудовани*",
    Word.CONDITION: "refrigerated refrigeration chilled frozen fridge temperature hazmat hazardous "
    "tiefkuhl tk kuhlware surgele congelado заморозк* "
    "adr liftgate taillift kuhlung gekuhlt gefahrgut hebebuhne frigo refrigere hayon refrigerado "
    "рефрижератор* температур* гидроборт*",
    Word.ASSIGNED: "assigned assign assignee allocated pinned zugewiesen zugewiesenes zugeordnet "
    "affecte attribue asignado назначен*",
    Word.ROUTE: "route routes tour touren trip trips tournee ruta viajes маршрут* реис*",
    Word.SEQUENCE: "sequence seq predecessor successor precedence reihenfolge secuencia "
    "очередност*",
    Word.RETURN: "return returns roundtrip ruckkehr ruckfahrt retour regreso retorno возврат*",
    Word.RELOAD: "reload reloading turnaround nachladen rechargement recarga дозагрузк*",
    Word.STATUS: "status state zustand statut etat estado estatus статус* состояни*",
    Word.AVAILABLE: "available availability avail active enabled verfugbar verfuegbar "
    "verfugbarkeit aktiv einsatzbereit disponible disponibilite actif disponibilidad activo "
    "доступ* актив*",
    Word.CANCELLED: "cancelled canceled unavailable inactive disabled storniert storno annule "
    "annulee cancelado anulado отмен*",
    Word.ORIGIN: "origin source sender shipper absender expediteur origine origen remitente "
    "отправител*",
    Word.REMARK: "address addr street house city town county country zip zipcode postcode postal "
    "plz phone tel telephone mobile fax email mail contact note notes comment comments remark "
    "remarks instructions description details invoice price value paid payment revenue tax vat "
    "sku barcode floor flat apartment door gate age rating year created placed ordered entered "
    "discount cod tip balance apt suite building zone region district area since odometer fuel "
    "insurance model vin update updated modified "
    "actual eta adresse strasse str haus ort stadt telefon bemerkung hinweis "
    "notiz kommentar preis wert betrag rechnung erstellt rue ville commentaire remarque prix "
    "montant facture direccion calle ciudad telefono notas nota comentario observaciones precio "
    "importe адрес* улиц* город* дом индекс* телефон* тел почта контакт* комментари* примечани* "
    "описани* цен* сумм* оплат* создан* этаж квартира подъезд",
    Word.FILLER: "the of a an at in on for is as than and or total gross net brutto netto gesamt "
    "required requested req preferred promised wanted scheduled estimated est expected needed avg "
    "average allowed off up level deg degrees decimal dd hh mm ss hhmm hhmmss local der die des am "
    "um im gewunschte wunsch de du d l la le les au plus en souhaite souhaitee prevue brut totale "
    "einzel el los mas bruto deseada estimada на в и для общ* брутто нетто желаем* временн*",
}
TIME_UNITS = {
    "s": "s sec secs second seconds sekunden sek secondes segundos seg сек секунд секунды",
    "min": "min mins minute minutes minuten minutos мин минут минуты",
    "h": "h hr hrs hour hours std stunden ч",
}
CURRENCIES = "eur euro euros usd gbp rub руб chf $ € £ ₽"
