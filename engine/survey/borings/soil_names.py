"""Whether a soil, as a driller names it, is sandy, cohesive or rock."""

import re

_KINDS = re.compile(
    "(?P<sand>岩砕|岩ずり|岩ズリ|岩塊|岩片|砂|礫|れき|レキ|玉石|転石|栗石|砕石|まさ|マサ|しらす|シラス)"
    "|(?P<clay>粘土|粘性土|シルト|ローム|腐植|有機質土|泥炭|黒ボク|黒ぼく|ヘドロ)"
    "|(?P<rock>岩|土丹|チャート|ホルンフェルス)"
)


def soil_kind_of(name: str) -> str | None:
    """The last soil in a Japanese name is the main one: 砂質シルト is silt, and 砂岩 is rock.

    A remark in brackets counts only where the name itself says nothing, as in 埋土(砂).
    """
    for text in (name.partition("(")[0], name):
        if found := list(_KINDS.finditer(text)):
            return found[-1].lastgroup
    return None
