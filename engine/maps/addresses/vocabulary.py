"""The words of addresses, chiefly in English, German, Russian, French and Spanish."""

from engine.maps.addresses.tokens import fold


def _words(text: str) -> frozenset[str]:
    return frozenset(fold(text).split())


def _meanings(text: str) -> dict[str, tuple[str, ...]]:
    """From entries of the form `long:short,short`, what each short form may stand for."""
    table: dict[str, tuple[str, ...]] = {}
    for entry in fold(text).split():
        long, shorts = entry.split(":")
        for short in filter(None, shorts.split(",")):
            table[short] = (*table.get(short, ()), long)
    return table


def _long_forms(text: str) -> frozenset[str]:
    return frozenset(entry.split(":")[0] for entry in fold(text).split())


_TRAILING = """
    straße:str street:st,str road:rd avenue:ave,av,avn lane:ln drive:dr,drv close:cl court:ct,crt
    place:pl square:sq crescent:cres,cr terrace:ter,terr,tce gardens:gdns grove:gr,grv way:wy
    highway:hwy parkway:pkwy circle:cir trail:trl parade:pde alley:aly walk: row: mews:
    weg:wg gasse:g platz:pl allee:all,al ring: damm: ufer: steig: pfad: chaussee:ch,chs
"""
_LEADING = """
    rue:r avenue: boulevard:bd,blvd,boul,bld,bvd place: chemin:ch,chem,che impasse:imp allee:
    route:rte,rt quai:qu cours:crs passage:pass,psg ruelle:rle sentier:sent promenade:prom
    residence:res lotissement:lot esplanade:esp montee:mte
    calle:c,cl,cll,cal avenida:av,avda,avd,ave plaza:pl,pza,plz,plza paseo:p,po,pso camino:cno,cam
    carretera:ctra,crta ronda:rda travesia:trav,trva,tr pasaje:pje,psje glorieta:gta
    callejon:cjon rambla:rbla urbanizacion:urb carrera:cra,kr carrer:c,cr avinguda:av,avda
    placa:pl passeig:pg via:v viale: piazza: corso: rua:r ulica:ul triq: ulitsa:ul
"""
_MOVABLE = """
    улица:ул,у проспект:пр,просп,пркт,прт переулок:пер,п бульвар:бул,бр,б,бульв площадь:пл
    шоссе:ш набережная:наб проезд:пр,прд,прзд тупик:туп аллея:ал микрорайон:мкр,мкрн,мрн
    квартал:квл линия:лин тракт: вулиця:вул провулок:пров
"""
_QUALIFIERS = """
    north:n south:s east:e west:w northeast:ne northwest:nw southeast:se southwest:sw upper:upr
    lower:lwr great:gt little: old: new: back: alte: alter: neue: neuer: obere:ob oberer:ob
    untere:unt unterer:unt große:gr großer:gr kleine:kl kleiner:kl hintere: vordere: äußere:
    innere: mittlere: nord: süd: ost: est: ouest: norte: sur: este: oeste: grande:gde grand:gd
    petite:pte petit: vieille: vieux: ancienne: ancien: haute: basse: nueva: nuevo: vieja: viejo:
    alta: baja: большая:б,бол большой:б,бол малая:м,мал малый:м,мал верхняя:в,верх нижняя:н,ниж
    новая:нов старая:ст средняя:ср
"""
_OTHERS = """
    saint:st sankt:st sainte:ste san:s santa:sta santo:sto sant:st doktor:dr doctor:dr docteur:dr
    professor:prof professeur:pr bürgermeister:bgm pfarrer:pfr von:v general:gen,gal,gral
    marechal:mal president:pdt faubourg:fbg,fg mount:mt fort:ft park:pk heights:hts green:grn
    nuestra:ntra senora:sra francisco:fco академика:ак,акад генерала:ген маршала:марш,м
    санкт:с
    1:first,первая,первый 2:second,вторая,второй 3:third,третья,третий 4:fourth 5:fifth 6:sixth
    7:seventh 8:eighth 9:ninth 10:tenth 11:eleventh 12:twelfth
"""

ABBREVIATIONS = _meanings(_TRAILING + _LEADING + _MOVABLE + _QUALIFIERS + _OTHERS)
TRAILING_ABBREVIATIONS = _meanings(_TRAILING)
LEADING_ABBREVIATIONS = _meanings(_LEADING + _MOVABLE)

MOVABLE_KINDS = _long_forms(_MOVABLE)
"""Kinds of street that may stand before or after the name."""
LEADING_KINDS = _long_forms(_LEADING) | MOVABLE_KINDS
KINDS = _long_forms(_TRAILING) | LEADING_KINDS
KIND_ENDINGS = ("strasse", "str", "weg", "gasse", "platz", "allee", "ring", "damm", "ufer", "steig")
QUALIFIERS = _long_forms(_QUALIFIERS)
"""Words that make another street of a name."""

PARTICLES = _words("de del d des du la le les l el los las dels the of имени им")
TOWN_PARTICLES = PARTICLES | _words(
    "a an am auf b bei der dem den i im in ob v vor sur sous s en on upon under на"
)
ORDINAL_ENDINGS = _words("st nd rd th er ere re e eme ieme o a я й ая ый ий ой ья е го ти")

NUMBER_WORDS = _words("no nr n num numero number hausnummer hausnr hnr д дом hash")
NUMBER_ENDINGS = _words("bis ter quater")
NUMBER_PARTS = {
    short: longs[0]
    for short, longs in _meanings(
        """k:к,k,корп,кор,корпус,korp,korpus s:с,c,стр,строение l:лит,литер,литера
        v:соор,сооружение h:haus,block,bloque,building,bldg"""
    ).items()
}
"""Words that tell one building at a number from another."""

FLOORS = _words("floor fl flr og ug stock etage etg piso planta этаж эт подъезд под")
UNITS = FLOORS | _words(
    """flat apt apartment appartment unit suite ste room rm level hash office whg wohnung top app
    zimmer stiege tür aufgang appt appartement bat batiment escalier esc porte bureau bte
    puerta pta escalera portal local depto dpto oficina apto кв квартира оф офис пом помещение
    комн ком каб"""
)
POSITIONS = _words(
    """eg dg erdgeschoss dachgeschoss hinterhaus vorderhaus rückgebäude links rechts mitte li re
    ground first second third basement rear rdc gauche droite izq izda izquierda dcha der derecha
    bajo atico entresuelo cedex"""
)
NEAR_WORDS = _words("near nr bei b près cerca")
SETTLEMENT_WORDS = _words(
    """г гор город п пос поселок пгт рп с село д дер деревня х хут хутор станица аул слобода снт
    днт ot ortsteil stadtteil gemeinde lieudit hameau pedanía aldea"""
)
TOWN_WORDS = SETTLEMENT_WORDS | _words("stadt in near bei")
PHONE_WORDS = _words("tel telefon telephone telefono phone mobil mobile handy fax тел телефон")
MONTHS = _words(
    """jan feb mar mär mrz apr may mai jun jul aug sep sept oct okt nov dec dez ene abr ago dic
    janv févr avr juin juil août янв фев мар апр май июн июл авг сен окт ноя дек"""
)
REGION_WORDS = _words("область обл край район рн республика респ округ county landkreis provincia")
LEGAL_FORMS = _words(
    """gmbh mbh ag kg ohg gbr ug ltd limited llc llp inc plc corp co sarl sas sa eurl sl slu srl
    cie ооо оао зао пао ао ип"""
)
ADDRESSEES = LEGAL_FORMS | _words(
    "careof attn firma fa herr herrn frau familie mr mrs ms chez mme monsieur madame sr sra"
)

COUNTRIES = {
    name: codes[0]
    for name, codes in _meanings(
        """de:de,germany,deutschland,allemagne,alemania,германия,brd
        at:austria,österreich,oesterreich,autriche ch:switzerland,schweiz,suisse,suiza
        li:liechtenstein lu:luxembourg,luxemburg be:belgium,belgique,belgien,belgie
        nl:netherlands,nederland fr:fr,france,frankreich,francia,франция mc:monaco
        es:es,spain,españa,spanien,espagne,испания ad:andorra,andorre mx:mexico ar:argentina
        cl:chile co:colombia pe:peru ru:ru,russia,russianfederation,russland,russie,rusia,россия,рф
        ru:российскаяфедерация by:belarus,беларусь kz:kazakhstan,казахстан ua:ukraine,украина
        gb:gb,uk,unitedkingdom,greatbritain,england,scotland,wales,northernireland ie:ireland
        us:us,usa,unitedstates,unitedstatesofamerica ca:canada au:australia nz:newzealand
        mt:malta it:italy,italia pt:portugal pl:poland,polska"""
    ).items()
}

COMMON_NAMES = _words(
    """park parks mill hill hall wall well bell mall oak oaks elm ash pine vine lime lake bank
    beech beach birch church king kings queen queens bridge ridge brook broad wood moor manor
    major main maple marsh market castle cattle station garden forest field water river high
    albert alder elder holly folly chapel school spring meadow orchard abbey north south
    berg burg bach buch dach eichen eschen buchen birken birnen linden finken tannen erlen ulmen
    fichten föhren lerchen lärchen kirchen kirschen kirch kirsch rosen hasen wiesen weiden heiden
    wald feld sand land rand mühl mühlen schul garten hafen brunnen sonnen tauben trauben
    falken nelken amsel meisen eisen eiben schiller schäfer weber gerber mauer bauer
    pont port porte mont parc marc lac bois rois roses moulin moulins vigne vignes gare mare
    marche marais maire mairie tour four prés puits pins lilas chêne chênes frênes
    mayor menor real mar sol sal luna pino pinos olmo olmos olivo oliva rosa rosas rio puerto
    puerta huerta fuente puente prado pardo cruz luz paz pez
    мира лесная летняя садовая полевая луговая речная южная новая горная парковая марковая
    ленина кирова серова перова седова чехова зеленая озерная школьная"""
)
"""Real names, which are never taken for slips of one another even where the map has only one."""
