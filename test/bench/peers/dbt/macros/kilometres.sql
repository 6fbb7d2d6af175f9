{% macro kilometres(a, b) %}
  2 * 6371 * asin(sqrt(
    pow(sin(radians({{ b }}_lat - {{ a }}_lat) / 2), 2)
    + cos(radians({{ a }}_lat)) * cos(radians({{ b }}_lat)) * pow(sin(radians({{ b }}_long - {{ a }}_long) / 2), 2)
  ))
{% endmacro %}
